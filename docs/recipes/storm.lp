build(M) :- mast(M,_), &m{ build(M) }.
{ down(M) : mast(M,_) } 1.
served(V) :- reaches(M,V), build(M), not down(M).
:- village(V), not &k{ served(V) }.
#show build/1.
