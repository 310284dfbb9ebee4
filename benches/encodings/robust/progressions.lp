% Split the numbers up to n in two so that neither half has `terms` of them at equal distances.
% That is possible up to n = 34 for four terms, and 177 for five.
#const n = 8.
#const terms = 3.
offer(1..n).

1 { first(1..n) } 1.
1 { stride(1..(n-1)/(terms-1)) } 1.
:- first(F), stride(S), F + (terms-1)*S > n.
term(F+I*S) :- first(F), stride(S), I = 0..terms-1, F + (terms-1)*S <= n.
inside  :- term(X), take(X).
outside :- term(X), not take(X).
mixed :- inside, outside.
:- not &k{ mixed }.

#show take/1.
