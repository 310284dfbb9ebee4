% An offer is taken unless it is known not to be.
take(O) :- offer(O), not &k{ not take(O) }.
