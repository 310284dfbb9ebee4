% Close a few roads so that every cheapest route from the first town to the last passes the shop.
arc(X,Y,W; Y,X,W) :- road(X,Y,W).
#show closed/2.

%@exists
{ closed(X,Y) : road(X,Y,_) } budget.
open(1).
open(Y) :- open(X), arc(X,Y,_), not closed(X,Y), not closed(Y,X).
:- not open(last).

%@forall
at(1).
1 { drives(X,Y) : arc(X,Y,_), not closed(X,Y), not closed(Y,X) } 1 :- at(X), X != last.
at(Y) :- drives(X,Y).
:- not at(last).
:~ drives(X,Y), arc(X,Y,W). [W,X]

%@constraint
:- not at(shop).
