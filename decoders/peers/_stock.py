"""sinter's own decoders, and Tesseract, outside sinter, on the model that sinter would hand them."""

import importlib
import re
from dataclasses import dataclass, replace

import numpy as np
import sinter
import stim

from ...core import InputError
from ...core.sparse import column_weights
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.model.dem_text import parse_dem
from ...dem_tools.model.error_model import as_error_model, from_parsed
from ...dem_tools.model.shots import Packed
from ..contract import CompiledDecoder, Decoder, Decoding, Predictor, impossible_shot, no_gap, plain_decoding

STOCK_NAMES = ("pymatching", "pymatching-correlated", "fusion_blossom", "vacuous", "tesseract")
_REPEATED_DETECTOR = re.compile(r" (D[0-9]+)(?: [DL][0-9]+)* \1\b")


@dataclass(frozen=True)
class Stock(Decoder):
    """One of `STOCK_NAMES`. A matcher refuses a model of which the library would drop a part without a word."""

    name: str

    @property
    def gives_gaps(self) -> bool:  # type: ignore[override]
        """Only `pymatching` does."""
        return self.name == "pymatching"

    def compile_decoder_for_dem(
        self, *, dem: stim.DetectorErrorModel | ErrorModel, gaps: bool = False
    ) -> CompiledDecoder:
        """Prepares for a model as it is written, with its `^` splits."""
        model = as_error_model(dem)
        written = model.to_dem() if isinstance(dem, ErrorModel) else dem
        predict = self._predictor_with_gaps(model, written) if gaps else self._predictor(written)
        self._warn_of_heralds(model, f"'{self.name}'")
        # The library deals with errors that are likelier than not, so none must be presumed for it.
        return CompiledDecoder(replace(model, priors=np.minimum(model.priors, 0.5)), lambda _: predict, gaps=gaps)

    def _library_decoder(self) -> sinter.Decoder:
        if self.name != "tesseract":
            return sinter.BUILT_IN_DECODERS[self.name]
        return importlib.import_module("tesseract_decoder").make_tesseract_sinter_decoders_dict()[self.name]

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        return self.name in ("pymatching", "fusion_blossom")

    def _require_gaps(self) -> None:
        if not self.gives_gaps:
            raise no_gap(f"'{self.name}'")

    def _prepare(self, model: ErrorModel) -> Predictor:
        return self._predictor(model.to_dem())

    def _predictor_with_gaps(self, model: ErrorModel, dem: stim.DetectorErrorModel) -> Predictor:
        from ..matching.gaps import require_few_observables, with_gaps

        self._require_gaps()
        require_few_observables(model)
        return with_gaps(self._predictor(dem), from_parsed(parse_dem(dem, by_component=True)).merged()[0])

    def _predictor(self, dem: stim.DetectorErrorModel) -> Predictor:
        if self.name not in ("vacuous", "tesseract"):
            self._require_edges(dem)
        try:
            compiled = self._library_decoder().compile_decoder_for_dem(dem=dem)
        except ImportError:
            package = "tesseract-decoder" if self.name == "tesseract" else self.name
            raise InputError(f"the decoder '{self.name}' needs its package: pip install {package}") from None
        except ValueError as error:
            raise self._refusal(error) from None

        def predict(shots: Packed) -> Decoding:
            try:
                return plain_decoding(compiled.decode_shots_bit_packed(bit_packed_detection_event_data=shots))
            except ValueError as error:
                raise (impossible_shot() if "perfect matching" in str(error) else self._refusal(error)) from None

        return predict

    def _require_edges(self, dem: stim.DetectorErrorModel) -> None:
        parsed = parse_dem(dem, by_component=True)
        is_hyperedge = column_weights(parsed.symptoms[: dem.num_detectors]) > 2
        if count := len(np.unique(parsed.owners[is_hyperedge & (parsed.priors[parsed.owners] > 0)])):
            raise NotMatchableError(
                f"{self.name} would drop {count} errors, which are hyperedges that no ^ splits into edges. Use "
                "'relay-osd', which decodes any model, or 'symatch', which is PyMatching on the compiled model"
            )
        if _REPEATED_DETECTOR.search(str(dem.without_tags())):
            raise NotMatchableError(f"{self.name} would misread an error that names a detector twice. Use 'symatch'")

    def _refusal(self, error: ValueError) -> InputError:
        return InputError(f"{self.name} refuses the model: {' '.join(str(error).split())[:200]}; use 'symatch'")
