% The numbers whose Collatz sequence stays below n: a recursive join on computed terms.
#const n = 10.
number(1..n).
ends(1).
ends(X) :- number(X), X \ 2 = 0, ends(X/2).
ends(X) :- number(X), X \ 2 = 1, ends(3*X+1).
total(N) :- N = #count{ X : ends(X) }.
#show total/1.
