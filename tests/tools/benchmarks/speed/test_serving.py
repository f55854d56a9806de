from hiero.tools.benchmarks.speed.serving import compare_transports


def test_http_is_measured_beside_the_socket(example_model, example):
    lines = example.source.read_text("utf-8").splitlines()[:70]
    socket, *others = compare_transports(example_model, lines, rounds=1)
    assert (socket[0], socket[2], socket[4]) == ("Socket", "100%", "100%")
    assert [int(row[4].rstrip("%")) > 0 for row in others] == [True, True]
