person(ann; bob; cy). left(ann; bob).
group(all,(ann; bob; cy)). group(board,(ann; cy)). group(staff,(bob; cy)). group(founders,(ann; bob)).
publish(G) :- group(G,_), &m{ publish(G) }.
{ guess(P) } :- person(P).
:- publish(G), #sum{ 1,P : guess(P), group(G,P); -1,P : left(P), group(G,P) } != 0.
:- left(P), &k{ guess(P) }.
#show publish/1.
