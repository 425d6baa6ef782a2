//! A parity game seen through sets of positions, which may be bit vectors, decision diagrams or
//! shards, and the attractor in terms of those.
//!
//! The game is usually one strongly connected block of a formula, in all states. A move that leaves
//! it is an *exit*, and the winner after an exit is known. Whoever cannot move loses. Every cycle
//! passes a fixpoint, and the fixpoints stand in *levels*, numbered from the outermost. An endless
//! play goes to the player favoured by the outermost level that it meets infinitely often.

use crate::formula::Player;

/// One attraction in progress: positions move from `open` to `won`.
///
/// The two sets are disjoint. A move to a position in neither is of no use to anyone.
pub(crate) struct Contest<'r, Set> {
    pub player: Player,
    pub open: &'r mut Set,
    pub won: &'r mut Set,
}

impl<Set> Contest<'_, Set> {
    /// Where `owner` wants to move: the player to a position that is won already, and the opponent
    /// to one that is not lost yet.
    #[inline]
    pub fn sought_by(&self, owner: Player) -> &Set {
        if owner == self.player {
            self.won
        } else {
            self.open
        }
    }
}

/// What the attractor and Zielonka's recursion need to know of a game.
pub(crate) trait Regions {
    /// A set of the game's positions.
    type Set: Clone;

    fn nothing(&self) -> Self::Set;

    fn everything(&self) -> Self::Set;

    fn is_empty(&self, set: &Self::Set) -> bool;

    fn unite(&self, set: &mut Self::Set, other: &Self::Set);

    fn subtract(&self, set: &mut Self::Set, other: &Self::Set);

    /// The positions of `set` where it is the turn of `owner`.
    fn owned_by(&self, owner: Player, set: &Self::Set) -> Self::Set;

    /// The positions of `among` where `owner` has a move into `targets`, or an exit that `owner`
    /// wins. It is that player's turn in all of `among`.
    fn predecessors(&self, owner: Player, among: &Self::Set, targets: &Self::Set) -> Self::Set;

    /// Whom each level favours, outermost first.
    fn levels(&self) -> &[Player];

    /// Whether `set` has a fixpoint of this level.
    fn meets_level(&self, set: &Self::Set, level: usize) -> bool;

    /// Takes the fixpoints of this level out of `set`, and returns them.
    fn take_level(&self, set: &mut Self::Set, level: usize) -> Self::Set;

    /// Moves from `open` to `won` every position from which the player can force a play into `won`,
    /// to a winning exit, or to where the opponent is stuck.
    ///
    /// An engine overrides this if it has a faster way, or to record the player's moves.
    fn attract(&self, contest: Contest<Self::Set>) {
        attract_by_definition(self, contest);
    }

    /// Hears that `player` wins `region` by staying in it, for an engine that records moves.
    fn stay(&self, _player: Player, _region: &Self::Set) {}
}

/// The attractor is the least set `W` that contains `won` and
///
/// - each open position of the player with some move into `W`, and
/// - each open position of the opponent with no move to an open position outside `W`,
///
/// where an exit counts as such a move for the player who wins after it. Each round takes the
/// predecessors of whole sets, and there can be a round for each position.
pub(crate) fn attract_by_definition<G: Regions + ?Sized>(game: &G, contest: Contest<G::Set>) {
    let Contest { player, open, won } = contest;
    let opponent = player.opponent();

    loop {
        let ours = game.owned_by(player, open);
        let mut gained = game.predecessors(player, &ours, won);

        let mut trapped = game.owned_by(opponent, open);
        let escaping = game.predecessors(opponent, &trapped, open);
        game.subtract(&mut trapped, &escaping);
        game.unite(&mut gained, &trapped);

        if game.is_empty(&gained) {
            return;
        }
        game.subtract(open, &gained);
        game.unite(won, &gained);
    }
}
