% Masts on hills, each with its price and the villages that it reaches.
mast(ash,3; birch,2; cedar,2; damson,4; elm,1).
reaches(ash,(ford; mill; weir)). reaches(birch,(ford; mill)). reaches(cedar,(mill; weir)).
reaches(damson,(ford; weir)). reaches(elm,weir).
village(V) :- reaches(_,V).
