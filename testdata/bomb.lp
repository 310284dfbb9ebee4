% The bomb in the toilet. One of the packages holds a bomb, and dunking it disarms it.
% A dunk may clog the toilet, and nothing can be dunked until it has been flushed.
#const packages = 2.
package(1..packages).
step(1..2*packages-1).
action(dunk(P)) :- package(P).
action(flush).

do(A,T) :- action(A), step(T), &m{ do(A,T) }.
:- step(T), not 1 { do(A,T) : action(A) } 1.

1 { bomb(P) : package(P) } 1.
{ clogged(T) } :- do(dunk(P),T).
clogged(T) :- clogged(T-1), step(T), not do(flush,T).

flooded :- do(dunk(P),T), clogged(T-1).
disarmed :- do(dunk(P),T), bomb(P).
safe :- disarmed, not flooded.
:- not &k{ safe }.

#show do/2.
