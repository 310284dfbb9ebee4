% One copy for each setting, read as a binary number.
{ clean(P) } :- place(P,_).
product(0..2**N-1) :- N = #count{ O : option(O) }.
tainted(S,P) :- product(S), source(P).
tainted(S,Q) :- tainted(S,P), flow(P,Q,O,V), (S / 2**O) \ 2 = V, not clean(Q).
:- sink(P), tainted(_,P).
:~ clean(P), place(P,C). [C,P]
#show clean/1.
