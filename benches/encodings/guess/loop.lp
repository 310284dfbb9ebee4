% An even loop through knowledge.
take(O)  :- offer(O), not &k{ leave(O) }.
leave(O) :- offer(O), not &k{ take(O) }.
