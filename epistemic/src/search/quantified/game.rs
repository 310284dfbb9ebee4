//! Quantifiers as a tree of games.
//!
//! A *move* in a game is an answer set of its rules, given the moves above it. It *wins* if no
//! *reply*, each a game of the opponent, has a winning move. So a player without a move loses,
//! which is why `exists` is false and `forall` true over a block without answer sets. These are the
//! multi-games of Janota, Klieber, Marques-Silva and Clarke, *Solving QBF with counterexample guided
//! refinement* (2012). Nothing in a game says whose it is.
//!
//! | In the program | In the games |
//! |---|---|
//! | A block, and then one with the other quantifier | The second is a reply to the first |
//! | Two blocks with the same quantifier | One game |
//! | A last block that leaves no choice, as `%@constraint` does | The player before it must make it fail |
//! | Weak constraints in a block | One more reply: to show a cheaper answer set of that block |

use elpis_grounder::aspq::Block;
use elpis_grounder::ground::{Atom, Lit, Rule, Rules, Weight};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::polarity::Polarity;
use crate::search::circuit::Template;
use crate::search::runtime::{Context, Fallible, key};

key! {
    /// A game comes after its replies.
    GameId
}

pub(super) type Games = IndexVec<GameId, Game>;

/// For each priority, highest first, a sum with weights of any sign.
pub(super) type Sums<T> = Vec<Vec<(T, Weight)>>;

/// Each game numbers its atoms afresh, the inputs first.
pub(super) struct Game {
    /// The atoms of the moves above that it or a reply reads.
    pub(super) inputs: Vec<Atom>,
    pub(super) rules: Rules,
    pub(super) template: Template,
    /// If the game is to undercut a move: by how much it does. That must be positive.
    pub(super) undercut: Option<Undercut>,
    pub(super) replies: Vec<Reply>,
    pub(super) polarity: Polarity,
}

pub(super) struct Undercut {
    pub(super) gain: Sums<Lit>,
    /// Each atom that the other move pays for, with the same atom of this one.
    pub(super) rivals: Vec<(Atom, Atom)>,
}

pub(super) struct Reply {
    pub(super) game: GameId,
    /// For each of its inputs, the atom that gives the value.
    pub(super) arguments: Vec<Atom>,
}

/// A game over the atoms of the program.
#[derive(Default)]
struct Draft {
    rules: Rules,
    undercut: Option<Undercut>,
    replies: Vec<Draft>,
}

/// The games of some blocks, and the last one's number for each atom that it has.
pub(super) fn games(
    blocks: &[Block],
    context: &Context,
) -> Fallible<(Games, FxHashMap<Atom, Atom>)> {
    let mut atoms = Rules::with_atoms(blocks[0].rules.atom_count());
    // Once all blocks have moved, the program is coherent.
    let (mut rest, mut is_universal) = (Draft::default(), false);
    for block in blocks.iter().rev() {
        context.spend(atoms.atom_count() + block.rules.len() + rest.rules.len())?;
        rest.rules.grow_atoms(atoms.atom_count());
        let mut draft = match block.is_universal == is_universal {
            true => rest,
            false if rest.leaves_no_choice() => rest.refutation(atoms.new_atom()),
            false => Draft { replies: vec![rest], ..Draft::default() },
        };
        block.rules.iter().for_each(|rule| draft.rules.push(rule));
        draft.replies.extend((!block.costs.is_empty()).then(|| Draft::cheaper(block, &mut atoms)));
        (rest, is_universal) = (draft, block.is_universal);
    }
    let mut games = Games::new();
    let (_, numbers) = rest.renumber(&mut games, context)?;
    Ok((games, numbers))
}

impl Reply {
    /// The literals of the game above that may make it lose.
    fn hurtful<'a>(&'a self, game: &'a Game) -> impl Iterator<Item = Lit> {
        let helpful = game.polarity.helpful.iter();
        helpful.filter_map(|lit| {
            Some(Lit::new(*self.arguments.get(lit.atom().index())?, !lit.is_positive()))
        })
    }
}

impl Draft {
    fn leaves_no_choice(&self) -> bool {
        self.replies.is_empty() && {
            let template = Template::new(&self.rules, &[]);
            !self.rules.atoms().any(|atom| template.is_open(atom))
        }
    }

    /// Rules that have an answer set just where these, which leave no choice, have none.
    fn refutation(&self, violated: Atom) -> Self {
        let (mut rules, head) = (Rules::default(), [violated]);
        for mut rule in self.rules.iter() {
            rule.head = if rule.is_constraint() { &head } else { rule.head };
            rules.push(rule);
        }
        rules.push(Rule::new(&[], &[violated.negative()]));
        Self { rules, ..Self::default() }
    }

    /// The game of finding an answer set of a block that costs less than the one that was chosen.
    fn cheaper(block: &Block, atoms: &mut Rules) -> Self {
        let mut copies = FxHashMap::default();
        for &head in block.rules.iter().flat_map(|rule| rule.head) {
            copies.entry(head).or_insert_with(|| atoms.new_atom());
        }
        let copy = |atom| copies.get(&atom).copied().unwrap_or(atom);
        let mut rules = Rules::default();
        block.rules.iter().for_each(|rule| rules.push_renamed(rule, copy));
        let (mut gain, mut rivals) = (Sums::new(), Vec::new());
        for level in &block.costs {
            let terms = level.literals.iter().filter(|term| copies.contains_key(&term.0.atom()));
            rivals.extend(terms.clone().map(|(lit, _)| (lit.atom(), copy(lit.atom()))));
            gain.push(
                terms
                    .flat_map(|&(lit, weight)| [(lit, weight), (rename(lit, copy), -weight)])
                    .collect(),
            );
        }
        Self { rules, undercut: Some(Undercut { gain, rivals }), replies: Vec::new() }
    }

    /// Adds the game after its replies. Returns its inputs, and its numbers, for atoms of the program.
    fn renumber(
        self,
        games: &mut Games,
        context: &Context,
    ) -> Fallible<(Vec<Atom>, FxHashMap<Atom, Atom>)> {
        let mut replies = Vec::new();
        for reply in self.replies {
            let (arguments, _) = reply.renumber(games, context)?;
            replies.push(Reply { game: games.last_idx(), arguments });
        }
        let own = distinct(self.rules.iter().flat_map(|rule| rule.head).copied(), &[]);
        let bodies = self.rules.iter().flat_map(|rule| rule.body).map(|lit| lit.atom());
        let rivals = self.undercut.iter().flat_map(|it| &it.rivals).map(|pair| pair.0);
        let arguments = replies.iter().flat_map(|reply| &reply.arguments).copied();
        let read = distinct(bodies.chain(rivals).chain(arguments), &own);
        let all = read.iter().chain(&own).enumerate();
        let numbers: FxHashMap<_, _> =
            all.map(|(index, &it)| (it, Atom::from_index(index))).collect();
        context.spend(4 * (numbers.len() + self.rules.len()))?;

        let number = |atom| numbers[&atom];
        let mut rules = Rules::with_atoms(numbers.len());
        self.rules.iter().for_each(|rule| rules.push_renamed(rule, number));
        replies.iter_mut().flat_map(|it| &mut it.arguments).for_each(|it| *it = number(*it));
        let mut undercut = self.undercut;
        if let Some(Undercut { gain, rivals }) = &mut undercut {
            gain.iter_mut().flatten().for_each(|term| term.0 = rename(term.0, number));
            rivals.iter_mut().for_each(|pair| *pair = (number(pair.0), number(pair.1)));
        }
        let inputs: Vec<_> = rules.atoms().take(read.len()).collect();
        let template = Template::new(&rules, &inputs);
        let hurtful = replies.iter().flat_map(|reply| reply.hurtful(&games[reply.game])).collect();
        let polarity = Polarity::new(&rules, &template, &inputs, hurtful);
        games.push(Game { inputs, rules, template, undercut, replies, polarity });
        Ok((read, numbers))
    }
}

/// The atoms that are not `taken`, each once and in order.
fn distinct(atoms: impl Iterator<Item = Atom>, taken: &[Atom]) -> Vec<Atom> {
    let mut seen: FxHashSet<_> = taken.iter().copied().collect();
    let mut atoms: Vec<_> = atoms.filter(|&atom| seen.insert(atom)).collect();
    atoms.sort_unstable();
    atoms
}

fn rename(lit: Lit, rename: impl Fn(Atom) -> Atom) -> Lit {
    Lit::new(rename(lit.atom()), lit.is_positive())
}
