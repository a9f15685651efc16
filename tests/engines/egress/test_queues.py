from riskevac_xl.engines.egress.queues import Party, QueueLeg, leaving_times


def test_people_queue_for_a_shared_door():
    near, far = Party(4, 10, (QueueLeg(0, 5, 0, 2),)), Party(1, 0, (QueueLeg(1, 10, 1, 1), QueueLeg(0, 5, 0, 2)))
    assert [person[0] for person in leaving_times([near, far])] == [17, 19, 21, 23, 25]
