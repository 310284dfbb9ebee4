% A choice rule, on which all answer sets must agree.
{ take(O) : offer(O) }.
:- offer(O), take(O), not &k{ take(O) }.
:- offer(O), not take(O), not &k{ not take(O) }.
