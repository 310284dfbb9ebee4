build(M) :- mast(M,_), &m{ build(M) }.
{ down(M) : mast(M,_) } 1.
1 { link(V,M) : reaches(M,V), build(M), not down(M) } 1 :- village(V).
:- mast(M,_), 2 { link(V,M) }.
:- mast(M,_), not &m{ down(M) }.
#show build/1.
