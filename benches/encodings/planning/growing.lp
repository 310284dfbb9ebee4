% direct.lp with a horizon that grows until there is a plan.
#include <incmode>.
#defined initially/1. #defined unknown/1. #defined either/2.
#defined requires/2. #defined given/2. #defined causes/2. #defined risks/2.
#show do/2.

#program base.
holds(F,0) :- initially(F).
{ holds(F,0) } :- unknown(F).
1 { holds(F,0) : either(G,F) } 1 :- either(G,_).
holds(-F,0) :- fluent(F), not holds(F,0).

#program step(t).
do(A,t) :- action(A), &m{ do(A,t) }.
:- #count{ A : do(A,t) } > 1.
:- do(A,t), requires(A,L), not &k{ holds(L,t-1) }.

fires(E,t) :- do(A,t), effect(E,A), holds(L,t-1) : given(E,L).
made(L,t)     :- fires(E,t), causes(E,L).
{ made(L,t) } :- fires(E,t), risks(E,L).
holds(L,t) :- made(L,t).
holds(L,t) :- holds(L,t-1), not made(-L,t).

#program check(t).
:- query(t), goal(L), not &k{ holds(L,t) }.
