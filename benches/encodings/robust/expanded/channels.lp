% One colouring for each case. Digit F of its number, in base 3, is the channel of foreign mast F.
#const budget = 1.
channel(1..3).
offer((X,Y)) :- edge(X,Y).
:- #count{ E : take(E) } > budget.

case(0..3**N-1) :- N = #count{ F : near(F,_) }.
1 { uses(K,X,C) : channel(C) } 1 :- case(K), node(X).
:- edge(X,Y), not take((X,Y)), uses(K,X,C), uses(K,Y,C).
:- near(F,X), uses(K,X,C), C = K / 3**(F-1) \ 3 + 1.

#show take/1.
