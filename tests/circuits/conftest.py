"""Independent ways to read a circuit, for the tests of this package."""

import collections

import pytest


class Oracle:
    @staticmethod
    def mechanisms(circuit, *, types=None, detectors=None, observables=True):
        """The merged probability of each (detectors, observables), as some `detectors` or `types` of them see it."""
        kept = {index for index, place in circuit.get_detector_coordinates().items() if not types or place[-1] in types}
        kept = kept if detectors is None else detectors
        merged = collections.defaultdict(float)
        for line in str(circuit.detector_error_model().flattened()).splitlines():
            if line.startswith("error"):
                head, *targets = line.split()
                fired = frozenset(int(target[1:]) for target in targets if target[0] == "D") & kept
                flipped = frozenset(int(target[1:]) for target in targets if target[0] == "L" and observables)
                if fired or flipped:
                    p, q = float(head[6:-1]), merged[fired, flipped]
                    merged[fired, flipped] = p + q - 2 * p * q
        return dict(merged)

    @staticmethod
    def distance(faults, *, at_most, starts=None):
        """The fewest (detectors, observables) that flip an observable unseen, by exhaustive search. None if more.

        Some further fault must clear each detector that has fired, so the search branches on one of those. `starts`
        may list one fault from each orbit of a symmetry.
        """
        masks = [(sum(1 << int(i) for i in fired), sum(1 << int(i) for i in flipped)) for fired, flipped in faults]
        clearing = collections.defaultdict(list)
        for (fired, _), mask in zip(faults, masks, strict=True):
            for detector in fired:
                clearing[detector].append(mask)
        widest = max(fired.bit_count() for fired, _ in masks)

        def completes(fired, flipped, budget):
            if not fired:
                return flipped != 0
            if fired.bit_count() > widest * budget:
                return False
            return any(completes(fired ^ f, flipped ^ o, budget - 1) for f, o in clearing[fired.bit_length() - 1])

        first = masks if starts is None else [masks[index] for index in starts]
        return next((w for w in range(1, at_most + 1) if any(completes(*mask, w - 1) for mask in first)), None)

    @staticmethod
    def layers(circuit):
        """The gates, resets and measurements between TICKs, as lists of (name, qubit)."""
        layers = [[]]
        for instruction in circuit.flattened():
            if instruction.name == "TICK":
                layers.append([])
            elif instruction.name[0] in "CHR" or instruction.name in ("M", "MX", "MY"):
                layers[-1] += [(instruction.name, target.value) for target in instruction.targets_copy()]
        return layers


@pytest.fixture(scope="session")
def oracle():
    return Oracle
