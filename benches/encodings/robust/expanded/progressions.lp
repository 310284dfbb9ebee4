% Two clauses for each progression.
#const n = 8.
#const terms = 3.
offer(1..n).

progression(F,S) :- F = 1..n, S = 1..(n-F)/(terms-1).
:- progression(F,S), take(F+I*S) : I = 0..terms-1.
:- progression(F,S), not take(F+I*S) : I = 0..terms-1.

#show take/1.
