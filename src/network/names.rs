//! The name of a state: the network's tree, with the name of a local state at each leaf.

use super::components::{Operator, Tightness};
use super::product::Network;
use super::tree::{ComponentId, Tree};

/// The name of the state `vector`, in the notation of the network's language.
pub(super) fn state_name(network: &Network, vector: &[u64]) -> String {
    let mut writer = NameWriter {
        network,
        vector,
        text: String::new(),
    };
    writer.write(&network.composition.tree, Tightness::Sum);
    writer.text
}

/// The name of the local state that has this `number` in its component.
pub(super) fn local_name(network: &Network, component: ComponentId, number: u32) -> String {
    let local = network.locals[component.index()].local(number);
    let mut text = String::new();
    network
        .components
        .write_name(local, Tightness::Sum, &mut text);
    text
}

/// The name of one state, as far as it is written.
struct NameWriter<'a> {
    network: &'a Network,
    vector: &'a [u64],
    text: String,
}

impl NameWriter<'_> {
    /// Appends `tree`, in brackets if it binds less tightly than `least`.
    fn write(&mut self, tree: &Tree, least: Tightness) {
        let network = self.network;
        match tree {
            Tree::Component(component) => {
                let number = network.layout.fields[component.index()].get(self.vector);
                let local = network.locals[component.index()].local(number);
                network.components.write_name(local, least, &mut self.text);
            }
            Tree::Parallel(operands) => self.write_infix(Operator::Parallel, operands, least),
            Tree::Synchronised(sides, shared) => {
                self.write_infix(Operator::Synchronised(*shared), &sides[..], least);
            }
            Tree::Filtered(body, filter) => {
                self.write(body, Tightness::Postfix);
                self.text += &network.components.operator_text(Operator::Filter(*filter));
            }
        }
    }

    fn write_infix(&mut self, operator: Operator, operands: &[Tree], least: Tightness) {
        let separator = self.network.components.operator_text(operator);
        let needs_brackets = Tightness::Parallel < least;

        if needs_brackets {
            self.text.push('(');
        }
        for (index, operand) in operands.iter().enumerate() {
            if index > 0 {
                self.text += &separator;
            }
            self.write(operand, Tightness::Prefix);
        }
        if needs_brackets {
            self.text.push(')');
        }
    }
}
