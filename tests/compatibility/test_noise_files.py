"""The sample in `noise_v1` is as users of that format write it, so never change it."""

import pathlib

from demforge.circuits import plan_experiments


def test_a_stored_noise_file_gives_the_same_circuit_name():
    path = pathlib.Path(__file__).with_name("noise_v1") / "machine.toml"
    (experiment,) = plan_experiments("bb", code="bb72", noise_file=path)
    assert experiment.file_name == (
        "c=bb72,n=72,k=12,d=6,r=6,basis=Z,noise=custom,p=0.002,eta=10,p1=0.1p,p2=0.003,p_idle=0.0001,p_measure=0.01,"
        "p_wait=2p,gate_set=cz.stim"
    )
