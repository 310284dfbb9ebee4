% A conformant plan of at most `horizon` actions. A literal L is a fluent F, or -F.
%   fluent(F). action(A). goal(L).
%   initially(F).   F is true at the start. What is not mentioned is false
%   unknown(F).     F may be true or false
%   either(G,F).    Exactly one F of the group G is true
%   requires(A,L).  A may be done only where L is known
%   effect(E,A).    E is an effect of A. Where each L of given(E,L) holds, it makes each L of
%                   causes(E,L) true, and may do so with each L of risks(E,L)
#const horizon = 1.
#defined initially/1. #defined unknown/1. #defined either/2.
#defined requires/2. #defined given/2. #defined causes/2. #defined risks/2.
#show do/2.

holds(F,0) :- initially(F).
{ holds(F,0) } :- unknown(F).
1 { holds(F,0) : either(G,F) } 1 :- either(G,_).
holds(-F,0) :- fluent(F), not holds(F,0).

step(1..horizon).
do(A,T) :- action(A), step(T), &m{ do(A,T) }.
:- step(T), #count{ A : do(A,T) } > 1.
:- do(A,T), requires(A,L), not &k{ holds(L,T-1) }.

fires(E,T) :- do(A,T), effect(E,A), holds(L,T-1) : given(E,L).
made(L,T)     :- fires(E,T), causes(E,L).
{ made(L,T) } :- fires(E,T), risks(E,L).
holds(L,T) :- made(L,T).
holds(L,T) :- step(T), holds(L,T-1), not made(-L,T).

:- goal(L), not &k{ holds(L,horizon) }.
