% A plain program, for --asp: the most valuable load of at most 10 kg.
item(tent,6,30). item(stove,3,14). item(rope,4,16). item(map,2,9).

{ pack(I) } :- item(I,_,_).
:- #sum{ W,I : pack(I), item(I,W,_) } > 10.
#maximize{ V,I : pack(I), item(I,_,V) }.

#show pack/1.
