% n independent loops have 2^n world views.
#const n = 100.
p(I) :- I = 1..n, not &k{ q(I) }.
q(I) :- I = 1..n, not &k{ p(I) }.
