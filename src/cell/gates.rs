//! The names of the gates: the places that say that a machine has finished.

/// The paper calls its three α, β and γ.
const GREEK: &str = "α alpha,β beta,γ gamma,δ delta,ε epsilon,ζ zeta,η eta,θ theta,ι iota,\
    κ kappa,λ lambda,μ mu,ν nu,ξ xi,ο omicron,π pi,ρ rho,σ sigma,τ tau,υ upsilon,φ phi,χ chi,\
    ψ psi,ω omega";

/// Each letter with its name.
fn alphabet() -> impl Iterator<Item = (&'static str, &'static str)> {
    GREEK.split(',').filter_map(|pair| pair.split_once(' '))
}

/// The name of the gate of a machine, counted from 0.
pub(super) fn gate_name(machine: usize) -> String {
    alphabet().nth(machine).map_or_else(|| format!("gate{}", machine + 1), |(_, name)| name.into())
}

/// The Greek letter that `name` spells.
pub(crate) fn greek_letter(name: &str) -> Option<&'static str> {
    alphabet().find(|&(_, spelled)| spelled == name).map(|(letter, _)| letter)
}
