; A robot stands in one of three dark rooms, and must light the lamp in the last. It cannot see, a
; door may be shut, and walking into the lamp may blow its fuse.
(define (domain cellar)
  (:requirements :typing :conditional-effects)
  (:types room)
  (:predicates (next ?a ?b - room) (lamp-in ?r - room)
               (at ?r - room) (open ?r - room) (fuse-ok) (lit))

  (:action open-door
    :effect (forall (?r - room) (when (at ?r) (open ?r))))

  (:action walk
    :effect (and (forall (?a ?b - room)
                   (when (and (next ?a ?b) (at ?a) (open ?a))
                         (and (not (at ?a)) (at ?b))))
                 (when (exists (?r - room) (and (at ?r) (lamp-in ?r)))
                       (oneof (and) (not (fuse-ok))))))

  (:action mend-fuse
    :effect (fuse-ok))

  (:action switch-on
    :parameters (?r - room)
    :precondition (and (lamp-in ?r) (at ?r) (fuse-ok))
    :effect (lit)))

(define (problem three-rooms)
  (:domain cellar)
  (:objects stairs pantry boiler-room - room)
  (:init (next stairs pantry) (next pantry boiler-room) (lamp-in boiler-room) (fuse-ok)
         (oneof (at stairs) (at pantry) (at boiler-room))
         (open stairs) (unknown (open pantry)))
  (:goal (lit)))
