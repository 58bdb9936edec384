\ The same model as fixed.mps, in each spelling that the format allows.
MAXIMISE
 profit: a + 1.5e0 b + 7
SUCH THAT
 one: 1 <= 2a <= 4
 two: 4 >= b + 0 c >= 1
 three: -2 <= c
   <= -1
 -3 =< 3 c - c - c < -2
BOUND
 b >= 1
 -INF <= c <= -1
BINARY
 a
GEN
 b
END
