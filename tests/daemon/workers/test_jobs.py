from hiero.daemon.workers.jobs import FairQueue, Job


def test_streams_take_turns():
    queue = FairQueue()
    for owner in "aaaabbc":
        queue.add(Job(owner, None, 0.0))
    assert "".join(queue.take().owner for _ in range(7)) == "abcabaa"
    assert not queue
