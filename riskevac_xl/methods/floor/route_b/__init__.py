"""Route B1, the room and floor checks of Japan's 階避難安全検証法. Minutes, metres and persons.

Tables and definitions are those of MLIT Notification 510 (2020). The equations are those of Notification 1441 (2000),
and we could not confirm them against 510.
"""
