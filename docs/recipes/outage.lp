people(ford,30; mill,50; weir,20).
build(M) :- mast(M,_), &m{ build(M) }.
:- #sum{ P,M : build(M), mast(M,P) } > 5.
{ down(M) : mast(M,_) } 1.
served(V) :- reaches(M,V), build(M), not down(M).
:~ people(V,N), not served(V). [N@2,V]
:~ build(M), mast(M,P). [P@1,M]
#show build/1. #show down/1.
