% Conformant planning as action languages are translated: strong negation, inertia by default, and
% exactly one action at each step, which may be to wait. A file of ../guess makes the guess.
% The domains are described in direct.lp.
#const horizon = 1.
#defined initially/1. #defined unknown/1. #defined either/2.
#defined requires/2. #defined given/2. #defined causes/2. #defined risks/2.
step(1..horizon).
action(wait).

offer((A,T)) :- action(A), step(T).
do(A,T) :- take((A,T)).
:- step(T), #count{ A : do(A,T) } != 1.

is(F,0) :- initially(F).
is(F,0) ; -is(F,0) :- unknown(F).
1 { is(F,0) : either(G,F) } 1 :- either(G,_).
-is(F,0) :- fluent(F), not is(F,0).

holds(F,T)  :- is(F,T).
holds(-F,T) :- -is(F,T).
idle(E,T)  :- given(E,L), step(T), holds(-L,T-1).
fires(E,T) :- do(A,T), effect(E,A), not idle(E,T).
made(L,T)     :- fires(E,T), causes(E,L).
{ made(L,T) } :- fires(E,T), risks(E,L).
is(F,T)  :- made(F,T), fluent(F).
-is(F,T) :- made(-F,T), fluent(F).
is(F,T)  :- step(T), is(F,T-1), not -is(F,T).
-is(F,T) :- step(T), -is(F,T-1), not is(F,T).

executable(A,T) :- action(A), step(T), holds(L,T-1) : requires(A,L).
sound(0).
sound(T) :- sound(T-1), do(A,T), executable(A,T).
success :- sound(horizon), holds(L,horizon) : goal(L).
:- not &k{ success }.

#show do/2.
