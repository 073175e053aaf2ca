//! A safe handle on one CaDiCaL instance.
//!
//! The `cadical` crate builds and links the library, but does not wrap options or `freeze`, so this
//! module calls the C interface itself. CaDiCaL aborts the process when it is called in the wrong
//! state; the handle tracks the state so that no safe call can do that.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, NonNull};

use cadical as _;
use ketupa_dag::{Budget, Cnf, Lit, Stop, Var};

type Terminator = unsafe extern "C" fn(*mut c_void) -> c_int;

unsafe extern "C" {
    fn ccadical_init() -> *mut c_void;
    fn ccadical_release(solver: *mut c_void);
    fn ccadical_set_option(solver: *mut c_void, name: *const c_char, value: c_int);
    fn ccadical_limit(solver: *mut c_void, name: *const c_char, value: c_int);
    fn ccadical_add(solver: *mut c_void, literal: c_int);
    fn ccadical_assume(solver: *mut c_void, literal: c_int);
    fn ccadical_freeze(solver: *mut c_void, literal: c_int);
    fn ccadical_solve(solver: *mut c_void) -> c_int;
    fn ccadical_val(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_failed(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_set_terminate(solver: *mut c_void, state: *mut c_void, poll: Option<Terminator>);
}

/// The value that the solver tries first for a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Always false, which gives small models.
    False,
    /// Always true, which gives large models.
    True,
    /// CaDiCaL's own heuristics, best for one hard problem.
    Free,
}

/// The answer to one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is a model; see [`Solver::value`].
    Sat,
    /// There is none under the assumptions; see [`Solver::core`].
    Unsat,
}

/// An incremental SAT solver.
#[derive(Debug)]
pub struct Solver {
    handle: NonNull<c_void>,
    variables: usize,
    /// Whether CaDiCaL holds a model, which it does from `Sat` until the next change.
    has_model: bool,
    core: Vec<Lit>,
}

// SAFETY: an instance has no thread-local state, and the handle is its only owner.
unsafe impl Send for Solver {}

impl Solver {
    /// A solver with no clauses.
    pub fn new(phase: Phase) -> Self {
        Self::with_options(phase, &[])
    }

    /// A solver with some of CaDiCaL's options set. It ignores names that it does not know.
    #[doc(hidden)]
    pub fn with_options(phase: Phase, options: &[(&CStr, i32)]) -> Self {
        // SAFETY: the call has no preconditions.
        let handle = NonNull::new(unsafe { ccadical_init() }).expect("CaDiCaL allocates or aborts");
        let forced =
            [(c"phase", i32::from(phase == Phase::True)), (c"forcephase", 1), (c"lucky", 0)];
        let forced = if phase == Phase::Free { &[][..] } else { &forced };
        for (name, value) in forced.iter().chain(options) {
            // SAFETY: options are set before any clause, and the name is a C string.
            unsafe { ccadical_set_option(handle.as_ptr(), name.as_ptr(), *value) };
        }
        Self { handle, variables: 0, has_model: false, core: Vec::new() }
    }

    /// A variable that no clause has used yet.
    pub fn new_var(&mut self) -> Var {
        self.variables += 1;
        Var::new(self.variables - 1)
    }

    /// The number of variables.
    pub fn var_count(&self) -> usize {
        self.variables
    }

    /// Registers a literal's variable, and gives the number that CaDiCaL knows it by.
    fn number(&mut self, literal: Lit) -> c_int {
        assert!(literal.var().index() < i32::MAX as usize, "too many variables");
        self.variables = self.variables.max(literal.var().index() + 1);
        self.has_model = false;
        literal.to_dimacs()
    }

    /// Adds a clause for good.
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.has_model = false;
        // SAFETY: the handle is live, no literal is zero, and a zero ends the clause.
        unsafe {
            for literal in clause {
                ccadical_add(self.handle.as_ptr(), self.number(literal));
            }
            ccadical_add(self.handle.as_ptr(), 0);
        }
    }

    /// Adds every clause of a formula.
    pub fn add_cnf(&mut self, cnf: &Cnf) {
        self.variables = self.variables.max(cnf.var_count());
        cnf.clauses().for_each(|clause| self.add_clause(clause.iter().copied()));
    }

    /// Keeps a variable from being eliminated, which saves work if later calls use it.
    pub fn freeze(&mut self, var: Var) {
        // SAFETY: the handle is live and the literal is not zero.
        unsafe { ccadical_freeze(self.handle.as_ptr(), self.number(var.positive())) };
    }

    /// Decides the clauses under assumptions that hold for this call only.
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Outcome, Stop> {
        self.solve_within(assumptions, None, budget)?.ok_or(Stop::Interrupted)
    }

    /// Like [`solve`](Self::solve), but gives up with `None` after so many conflicts.
    pub fn solve_within(
        &mut self,
        assumptions: &[Lit],
        conflicts: Option<u32>,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        unsafe extern "C" fn has_ended(budget: *mut c_void) -> c_int {
            // SAFETY: the pointer is the budget that the running call borrows.
            c_int::from(unsafe { &*budget.cast::<Budget>() }.check().is_err())
        }

        budget.check()?;
        let handle = self.handle.as_ptr();
        // SAFETY: the handle is live, and the callback is removed before `budget` goes out of scope.
        let status = unsafe {
            for &literal in assumptions {
                ccadical_assume(handle, self.number(literal));
            }
            if let Some(limit) = conflicts {
                ccadical_limit(
                    handle,
                    c"conflicts".as_ptr(),
                    limit.try_into().unwrap_or(c_int::MAX),
                );
            }
            ccadical_set_terminate(
                handle,
                ptr::from_ref(budget).cast_mut().cast(),
                Some(has_ended),
            );
            let status = ccadical_solve(handle);
            ccadical_set_terminate(handle, ptr::null_mut(), None);
            status
        };
        self.has_model = status == 10;
        self.core.clear();
        match status {
            10 => Ok(Some(Outcome::Sat)),
            20 => {
                // SAFETY: the solver has just answered "unsatisfiable" under these assumptions.
                let failed =
                    |literal: &&Lit| unsafe { ccadical_failed(handle, literal.to_dimacs()) != 0 };
                self.core.extend(assumptions.iter().filter(failed));
                Ok(Some(Outcome::Unsat))
            }
            _ => budget.check().map(|()| None),
        }
    }

    /// Whether a literal is true in the model. A variable that no clause or assumption has used is false.
    ///
    /// # Panics
    /// Unless the last call gave [`Outcome::Sat`] and nothing has been added since.
    #[inline]
    pub fn value(&self, literal: Lit) -> bool {
        assert!(self.has_model, "the solver holds no model");
        // SAFETY: the solver is in the satisfied state.
        let value =
            unsafe { ccadical_val(self.handle.as_ptr(), literal.var().positive().to_dimacs()) };
        (value > 0) == literal.is_positive()
    }

    /// After [`Outcome::Unsat`], assumptions that suffice for it, in their order. They need not be minimal.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        // SAFETY: the handle is live and is not used again.
        unsafe { ccadical_release(self.handle.as_ptr()) };
    }
}
