/* Fischer's lock. Each process counts down to its next move. When none is due, time jumps as part of
   that move, so the states are the same as ours. WAIT is set from outside. */
#define N 6
#define IDLE 0
#define WRITING 1
#define WAITING 2
#define CRITICAL 3

byte value;
byte phase[N];
byte left[N] = 1;
hidden byte other, passed, inside;

#define NOT_BEFORE(other) left[other] >= left[_pid]
#define DUE (NOT_BEFORE(0) && NOT_BEFORE(1) && NOT_BEFORE(2) && NOT_BEFORE(3) && NOT_BEFORE(4) && NOT_BEFORE(5))
#define IN(own) (phase[_pid] == own)

inline move(next, time) {
    passed = left[_pid];
    phase[_pid] = next;
    inside = 0;
    for (other : 0 .. N - 1) {
        left[other] = left[other] - passed;
        inside = inside + (phase[other] == CRITICAL)
    }
    left[_pid] = time;
    assert(inside <= 1)
}

active [N] proctype process() {
    do
    :: d_step { IN(IDLE) && DUE -> move(IDLE, 1) }
    :: d_step { IN(IDLE) && value == 0 && DUE -> move(WRITING, 1) }
    :: d_step { IN(IDLE) && value == 0 && DUE -> move(WRITING, 2) }
    :: d_step { IN(IDLE) && value == 0 && DUE -> move(WRITING, 3) }
    :: d_step { IN(WRITING) && DUE -> value = _pid + 1; move(WAITING, WAIT) }
    :: d_step { IN(WAITING) && value == _pid + 1 && DUE -> move(CRITICAL, 1) }
    :: d_step { IN(WAITING) && value != _pid + 1 && DUE -> move(IDLE, 1) }
    :: d_step { IN(CRITICAL) && DUE -> move(CRITICAL, 1) }
    :: d_step { IN(CRITICAL) && DUE -> value = 0; move(IDLE, 1) }
    od
}
