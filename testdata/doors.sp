% In the syntax of ELPS: check each door that may be open. The sorts bind the variables.
#const rooms = 3.

sorts
#room = [r][1..rooms].
#door = door(#room(X), #room(Y)) : X < Y.

predicates
open(#door).
check(#door).

rules
open(door(r1,r2)) | open(door(r2,r3)).
check(D) :- M$ open(D).
