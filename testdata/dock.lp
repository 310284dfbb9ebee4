% A shortest conformant plan, with no horizon to guess. A robot without sensors is somewhere in a
% corridor, and must end at its dock. Walking into a wall leaves it where it is.
#include <incmode>.
#const length = 5.
#const dock = 2.
#show do/2.

#program base.
cell(1..length).
move(left,-1). move(right,1).
1 { at(X,0) : cell(X) } 1.

#program step(t).
do(M,t) :- move(M,_), &m{ do(M,t) }.
:- not 1 { do(M,t) : move(M,_) } 1.
at(X+D,t) :- at(X,t-1), do(M,t), move(M,D), cell(X+D).
at(X,t)   :- at(X,t-1), do(M,t), move(M,D), not cell(X+D).

#program check(t).
:- query(t), not &k{ at(dock,t) }.
