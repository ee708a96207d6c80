"""`demforge predict`."""

import argparse
import os
import sys
from pathlib import Path

from ...core import InputError, read_stim_file
from ...core.files.output import write_files
from ...core.files.shot_files import SHOT_FORMATS, format_flips, parse_shots
from ...core.files.text import read_bytes
from .._parsing import Commands, add_command, path_text
from .._progress import stage


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "predict",
        summary="Predicts the flips of observables from a file of detection events.",
        example="demforge predict --dem gross.stim --decoder symatch-relay --in shots.b8 --in_format b8 --out flips.01",
    )
    parser.add_argument("--dem", required=True, type=path_text, metavar="FILE", help="an error model or a circuit")
    parser.add_argument("--decoder", required=True, metavar="NAME", help="'demforge inspect' lists those that suit")
    parser.add_argument("--in", dest="shots", type=path_text, metavar="FILE", help="default: standard input")
    parser.add_argument("--in_format", choices=SHOT_FORMATS, default="01", help="default: 01")
    parser.add_argument(
        "--in_includes_appended_observables",
        action="store_true",
        help="each shot ends with its observables, as after 'stim detect --append_observables'; they are ignored",
    )
    parser.add_argument("--out", type=path_text, metavar="FILE", help="default: standard output")
    parser.add_argument("--out_format", choices=SHOT_FORMATS, default="01", help="default: 01")
    parser.add_argument(
        "--gap_out",
        type=path_text,
        metavar="FILE",
        help="also write each shot's gap in nats, one a line; low means unsure",
    )
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ...decoders import predict
    from ...decoders.registry import decoder_named

    decoder = decoder_named(flags.decoder, gaps=bool(flags.gap_out))
    if flags.gap_out and not _is_device(flags.gap_out):
        for flag, path in {"--out": flags.out, "--in": flags.shots, "--dem": flags.dem}.items():
            if path and os.path.realpath(path) == os.path.realpath(flags.gap_out):
                raise InputError(f"--gap_out and {flag} are both '{path}'; give the gaps a file of their own")
    source = read_stim_file(flags.dem)
    # The format dets names its bits, and Stim always lists the observables in it.
    has_observables = flags.in_includes_appended_observables or flags.in_format == "dets"
    shots = parse_shots(
        read_bytes(flags.shots) if flags.shots else sys.stdin.buffer.read(),
        name=flags.shots or "standard input",
        shot_format=flags.in_format,
        num_detectors=source.num_detectors,
        num_observables=source.num_observables if has_observables else 0,
    )
    with stage(f"decoding {len(shots):,} shots"):
        decoding = predict(source, shots, decoder=decoder, gaps=bool(flags.gap_out))
    content = format_flips(decoding.predictions, shot_format=flags.out_format, num_observables=source.num_observables)
    files = [(Path(flags.out), content)] if flags.out else []
    if flags.gap_out:
        assert decoding.gaps is not None
        # All digits, so that a threshold on this file discards the same shots as one under sinter.
        files.append((Path(flags.gap_out), "".join(f"{gap!r}\n" for gap in decoding.gaps.tolist()).encode()))
    write_files(files)
    if not flags.out:
        sys.stdout.buffer.write(content)
    if decoding.iterations.any():
        print(f"BP left {decoding.left_by_bp.sum()} of {len(shots)} shots to its second stage", file=sys.stderr)
    if halts := (~decoding.cleared).sum():
        print(f"the decoder halted on {halts} of {len(shots)} shots without clearing the syndrome", file=sys.stderr)


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)
