//! Decides ontologies in the theory of finite relations.
