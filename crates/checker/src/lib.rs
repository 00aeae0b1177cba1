//! Independent checker for Laguerre certificates.
