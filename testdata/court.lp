% One of two suspects is the thief, and a third helped whoever it was. Nobody is convicted on a
% possibility, but nobody who may be involved is cleared.
suspect(ada; bo; cy; dee).
thief(ada) ; thief(bo).
abettor(cy) :- thief(S).

involved(S) :- thief(S).
involved(S) :- abettor(S).

convicted(S) :- suspect(S), &k{ involved(S) }.
watched(S)   :- suspect(S), &m{ involved(S) }, not convicted(S).
cleared(S)   :- suspect(S), not &m{ involved(S) }.

#show convicted/1.
#show watched/1.
#show cleared/1.
