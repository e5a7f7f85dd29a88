//! Where two polynomials meet and how many times: triangular decomposition with multiplicities.
