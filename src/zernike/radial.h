#pragma once

#include <vector>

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
/// Throws std::invalid_argument unless l >= 0, n - l is even and non-negative, -1 < alpha <= 1000
/// and rho >= 0. The same rules hold wherever these arguments occur.
double radial(Mode mode, double alpha, double rho, Domain domain = Domain::ball);

/// N_nl^alpha, Janssen (10) and (13): the integral of R^2 rho^(d-1) / (1 - rho^2)^alpha.
double norm(Mode mode, double alpha, Domain domain = Domain::ball);

/// All radial functions at one point, by the recursions (80) and (82). Entry [n][l] is
/// R_n^{l,alpha} for l <= n <= max_n, and zero where n - l is odd.
std::vector<std::vector<double>> radial_table(int max_n, double alpha, double rho,
                                              Domain domain = Domain::ball);

/// R_n^{l,alpha}(rho) as an integral over a Gegenbauer polynomial, Janssen (64).
/// The integral cancels, so its error is absolute for a function far below 1, as for a high l and
/// alpha. `radial` is faster and has no such limit.
double radial_by_integral(Mode mode, double alpha, double rho, Domain domain = Domain::ball);

/// The integral of R(rho) j_l(q rho) rho^2, Janssen (34); on the disk that of R J_l(q rho) rho.
/// Accurate down to q = 0; q must be finite and not negative.
double fourier_radial(Mode mode, double alpha, double q, Domain domain = Domain::ball);

/// The Radon transform of Z, divided by Z's angular factor at the normal: Janssen (62).
/// The plane, or on the disk the line, has the signed distance tau. Zero for |tau| >= 1.
double radon_radial(Mode mode, double alpha, double tau, Domain domain = Domain::ball);

}  // namespace orisco::zernike
