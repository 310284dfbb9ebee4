% An offer is taken because it is known to be. G91 allows this circle.
take(O) :- offer(O), &k{ take(O) }.
