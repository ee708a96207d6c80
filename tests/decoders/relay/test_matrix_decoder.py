"""Check matrices in and corrections out, beside ldpc."""

import ldpc
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from chosen_errors import NAMES

from demforge import bb_code
from demforge.decoders import MatrixDecoder, RelayOsd, RelaySettings

CHECKS = bb_code("bb72").hz


def errors_and_syndromes(checks, p, count):
    errors = (np.random.default_rng(7).random((count, checks.shape[1])) < p).astype(np.int64)
    return errors, errors @ checks.T % 2


@pytest.mark.parametrize("name", NAMES)
def test_corrections_have_the_syndrome_and_are_no_heavier_than_ldpcs(name):
    syndromes = errors_and_syndromes(CHECKS, 0.06, 400)[1]
    decoder = MatrixDecoder(scipy.sparse.csr_array(CHECKS), error_rate=0.06, decoder=name)
    corrections = decoder.decode_batch(syndromes)
    assert np.array_equal(corrections @ CHECKS.T % 2, syndromes)
    assert decoder.weight == pytest.approx(corrections.sum(axis=1) * np.log(0.94 / 0.06))
    peer = ldpc.BpOsdDecoder(CHECKS, error_rate=0.06, max_iter=72, bp_method="ms", osd_method="osd_cs", osd_order=7)
    assert corrections.sum() <= sum(peer.decode(each.astype(np.uint8)).sum() for each in syndromes)
    assert np.array_equal(decoder.decode(syndromes[3].astype(float)), corrections[3]) and decoder.converge is True


@pytest.mark.parametrize("name", NAMES)
def test_a_matrix_of_both_bases_with_odd_columns_and_rows(name):
    code = bb_code("bb72")
    both = scipy.linalg.block_diag(code.hz, code.hx)
    checks = np.hstack([both, both[:, :72] ^ both[:, 72:], both[:, :3], np.zeros((72, 2), np.uint8)])
    checks = np.vstack([checks, checks[:2], np.zeros_like(checks[:1])])
    priors = np.r_[np.full(219, 0.02), 0.9, 0]
    syndromes = errors_and_syndromes(checks, 0.02, 200)[1]
    decoder = MatrixDecoder(checks, error_channel=priors, decoder=name)
    corrections = decoder.decode_batch(syndromes)
    assert np.array_equal(corrections @ checks.T % 2, syndromes)
    assert corrections[:, -2].all() and not corrections[:, -1].any()
    assert np.flatnonzero(decoder.decode(checks[:, 150])).tolist() == [150, 219]
    with pytest.raises(ValueError, match="no set of the model's errors"):
        decoder.decode(np.eye(75, dtype=np.uint8)[-1])


def test_osd_answers_where_bp_does_not_converge():
    syndromes = errors_and_syndromes(CHECKS, 0.1, 100)[1]
    hasty = RelayOsd(bp=RelaySettings(chains=1, legs=1, iterations=1, patience=0))
    decoder = MatrixDecoder(CHECKS, 0.1, decoder=hasty)
    for priors in (None, np.random.default_rng(1).uniform(0.01, 0.3, (100, 72))):
        assert np.array_equal(decoder.decode_batch(syndromes, priors=priors) @ CHECKS.T % 2, syndromes)
        assert decoder.converge.sum() < 50


def test_updated_priors_hold_until_the_next_update():
    decoder = MatrixDecoder([[1, 1, 0], [0, 1, 1]], channel_probs=[0.1, 0.1, 0])
    decoder.update_channel_probs(np.array([0, 0.2, 0.2]))
    assert [decoder.decode([1, 0]).tolist() for _ in range(2)] == [[0, 1, 1]] * 2
    assert decoder.channel_probs.tolist() == [0, 0.2, 0.2] and decoder.weight == pytest.approx(2 * np.log(4))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MatrixDecoder(CHECKS), "either error_rate or error_channel"),
        (lambda: MatrixDecoder(CHECKS, 0.1, [0.1] * 72), "not error_rate and error_channel"),
        (lambda: MatrixDecoder(CHECKS, float("nan")), "it is nan"),
        (lambda: MatrixDecoder(CHECKS, error_channel=[0.1] * 71), r"72 columns, not shape \(71,\)"),
        (lambda: MatrixDecoder(2 * CHECKS, 0.1), "must be 0 or 1"),
        (lambda: MatrixDecoder([1, 0], 0.1), "rows and columns"),
        (lambda: MatrixDecoder(CHECKS, 0.1, observables=np.ones((1, 5))), "72 columns of pcm"),
        (lambda: MatrixDecoder(CHECKS, 0.1, osd_order=7), "takes no osd_order"),
        (lambda: MatrixDecoder(CHECKS, 0.1, decoder="symatch"), "must be relay-osd"),
        (lambda: MatrixDecoder(CHECKS, 0.1).decode(np.zeros(35)), r"shape \(36,\)"),
        (lambda: MatrixDecoder(CHECKS, 0.1).decode(np.zeros((2, 36))), "decode_batch takes many"),
        (lambda: MatrixDecoder(CHECKS, 0.1).decode(np.full(36, 2)), "only 0 and 1"),
        (lambda: MatrixDecoder(CHECKS, 0.1).decode(np.eye(36)[0]), "no set of the model's errors"),
        (lambda: MatrixDecoder(CHECKS, 0.1).update_channel_probs([2] * 72), "from 0 to 1"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def with_y_columns(code):
    """Checks and logical operators on the columns [X|Z|Y]."""
    pairs = (code.hz, code.hx), (code.z_logicals, code.x_logicals)
    return [np.hstack([scipy.linalg.block_diag(*pair), np.vstack(pair)]).astype(np.uint8) for pair in pairs]


def logical_failures(decoder, checks, logicals, priors, count):
    errors, syndromes = errors_and_syndromes(checks, priors, count)
    return ((decoder.decode_batch(syndromes) ^ errors) @ logicals.T % 2).any(axis=1).sum()


@pytest.mark.parametrize("name", NAMES)
def test_updated_priors_may_be_far_rarer_than_the_first(name):
    priors = np.where(np.random.default_rng(0).random(72) < 0.5, 0.12, 0.002)
    fresh, updated = (MatrixDecoder(CHECKS, error_channel=each, decoder=name) for each in (priors, 0.3))
    updated.update_channel_probs(priors)
    counts = [logical_failures(each, CHECKS, bb_code("bb72").z_logicals, priors, 1500) for each in (fresh, updated)]
    assert counts[1] < 1.25 * counts[0]


@pytest.mark.parametrize("name", NAMES)
def test_updated_priors_may_leave_only_y_errors(name):
    checks, priors = with_y_columns(bb_code("bb72"))[0], np.repeat([0, 0, 0.05], 72)
    decoder, syndromes = MatrixDecoder(checks, 0.002, decoder=name), errors_and_syndromes(checks, priors, 100)[1]
    mixed = np.where(np.arange(100)[:, None] % 3, priors, 0.002)
    corrections = decoder.decode_batch(syndromes, priors=mixed)
    assert np.array_equal(corrections @ checks.T % 2, syndromes) and not corrections[mixed == 0].any()


def test_the_default_uses_y_errors_as_ldpc_does():
    checks, logicals = with_y_columns(bb_code("bb72"))
    errors, syndromes = errors_and_syndromes(checks, 0.025, 300)
    peer = ldpc.BpOsdDecoder(
        checks, error_rate=0.025, max_iter=50, ms_scaling_factor=0.8, osd_method="osd_cs", osd_order=5
    )
    theirs = sum(
        ((peer.decode(each.astype(np.uint8)) ^ error) @ logicals.T % 2).any()
        for each, error in zip(syndromes, errors, strict=True)
    )
    assert logical_failures(MatrixDecoder(checks, 0.025), checks, logicals, 0.025, 300) <= theirs
