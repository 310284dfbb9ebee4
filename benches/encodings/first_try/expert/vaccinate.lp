% One outbreak for each first case, under a common bound in unary. An outbreak is as large from any of
% its members, so each is followed only from its lowest.
{ immune(P) : node(P) } N :- doses(N).
ill(P,P) :- node(P), not immune(P).
ill(F,Q) :- ill(F,P), edge(P,Q), not immune(Q), F < Q.
ill(F,P) :- ill(F,Q), edge(P,Q), not immune(P), F < P.
{ allowed(K) } :- node(K).
:- allowed(K), K > 1, not allowed(K-1).
:- node(F), #sum{ 1,P : ill(F,P) ; -1,K,bound : allowed(K) } > 0.
:~ allowed(K). [1,K]
#show immune/1.
