% The bomb in the toilet, for plan.lp. One package holds the bomb, and dunking it disarms it.
% `clogging` says whether a dunk clogs the toilet: never, always or maybe.
#const packages = 2.
#const toilets = 1.
#const clogging = never.
package(1..packages).
toilet(1..toilets).

action(dunk(P,L)) :- package(P), toilet(L).
action(flush(L))  :- toilet(L), clogging != never.

1 { armed(P,0) : package(P) } 1.

dunked(P,T)      :- do(dunk(P,L),T).
used(L,T)        :- do(dunk(P,L),T).
clogged(L,T)     :- used(L,T), clogging = always.
{ clogged(L,T) } :- used(L,T), clogging = maybe.

armed(P,T)   :- step(T), armed(P,T-1),   not dunked(P,T).
clogged(L,T) :- step(T), clogged(L,T-1), not do(flush(L),T).

failed :- used(L,T), clogged(L,T-1).
unsafe :- armed(P,horizon).
goal :- not unsafe.
