#pragma once

/// Generalized Zernike functions. Numbers in brackets are equations of A.J.E.M. Janssen,
/// "Generalized 3D Zernike functions for analytic construction of band-limited line-detecting
/// wavelets".
namespace orisco::zernike {

/// Where the functions live. The value is the dimension.
enum class Domain { disk = 2, ball = 3 };

/// Radial order n and angular order l. On the disk, l stands for |m|.
struct Mode {
  int n;
  int l;
};

/// R_n^{l,alpha}(rho), Janssen (5) and (2). Zero for rho > 1, and at rho = 1 unless alpha = 0.
/// Throws std::invalid_argument unless l >= 0, n - l is even and non-negative, alpha > -1 and
/// rho >= 0. The same rules hold wherever these arguments occur.
double radial(Mode mode, double alpha, double rho, Domain domain = Domain::ball);

/// N_nl^alpha, Janssen (10) and (13): the integral of R^2 rho^(d-1) / (1 - rho^2)^alpha.
double norm(Mode mode, double alpha, Domain domain = Domain::ball);

}  // namespace orisco::zernike
