#include "kernels/xc/functional.h"

#include <xc.h>

#include <algorithm>
#include <cmath>

#include "kernels/core/geometry.h"

namespace cuest {
namespace {

// Libxc's arrays hold all of a point's entries together: one for each spin, or for sigma aa, ab and bb.
struct LibxcFields {
  double rho[2 * kBlockSize];
  double sigma[3 * kBlockSize];
  double laplacian[2 * kBlockSize];
  double tau[2 * kBlockSize];
};

Approximation approximationOf(const xc_func_type& term) {
  switch (xc_func_info_get_family(term.info)) {
#ifdef XC_FAMILY_HYB_GGA
    case XC_FAMILY_HYB_GGA:
#endif
    case XC_FAMILY_GGA:
      return Approximation::kGga;
#ifdef XC_FAMILY_HYB_MGGA
    case XC_FAMILY_HYB_MGGA:
#endif
    case XC_FAMILY_MGGA:
      return Approximation::kMetaGga;
    default:
      return Approximation::kLda;
  }
}

// Where a density vanishes, screening and rounding can break what holds for all orbitals: rho >= 0, tau >= 0 and
// |grad rho|^2 <= 8 rho tau. Some versions of Libxc answer that with NaN.
void keepWithinBounds(Fields& fields, Approximation approximation) {
  for (size_t p = 0; p < kBlockSize; ++p) {
    fields[kDensity][p] = std::max(fields[kDensity][p], 0.0);
    if (approximation != Approximation::kMetaGga) continue;
    fields[kTau][p] = std::max(fields[kTau][p], 0.0);
    const double sigma = squaredLength({fields[kGradient][p], fields[kGradient + 1][p], fields[kGradient + 2][p]});
    const double limit = 8 * fields[kDensity][p] * fields[kTau][p];
    if (sigma <= limit) continue;
    for (size_t k = kGradient; k < kGradient + 3; ++k) fields[k][p] *= std::sqrt(limit / sigma);
  }
}

LibxcFields toLibxc(std::span<const Fields> spins) {
  const size_t numSpins = spins.size();
  // Unpolarised, Libxc takes the sum of the two spins.
  const double scale = occupation(numSpins);
  LibxcFields in{};
  for (size_t s = 0; s < numSpins; ++s) {
    for (size_t p = 0; p < kBlockSize; ++p) {
      in.rho[p * numSpins + s] = scale * spins[s][kDensity][p];
      in.tau[p * numSpins + s] = scale * spins[s][kTau][p];
    }
    for (size_t t = s; t < numSpins; ++t) {
      for (size_t k = kGradient; k < kGradient + 3; ++k) {
        for (size_t p = 0; p < kBlockSize; ++p) {
          in.sigma[p * (2 * numSpins - 1) + s + t] += scale * scale * spins[s][k][p] * spins[t][k][p];
        }
      }
    }
  }
  return in;
}

// Writes the energy per electron and the derivatives of the energy per volume.
void callLibxc(const xc_func_type& term, const LibxcFields& in, Row& energies, LibxcFields& out) {
  switch (approximationOf(term)) {
    case Approximation::kLda:
      return xc_lda_exc_vxc(&term, kBlockSize, in.rho, energies.data(), out.rho);
    case Approximation::kGga:
      return xc_gga_exc_vxc(&term, kBlockSize, in.rho, in.sigma, energies.data(), out.rho, out.sigma);
    case Approximation::kMetaGga:
      return xc_mgga_exc_vxc(&term, kBlockSize, in.rho, in.sigma, in.laplacian, in.tau, energies.data(), out.rho,
                             out.sigma, out.laplacian, out.tau);
  }
}

// The chain rule from sigma to the gradients of the spin densities.
void addPotentials(std::span<const Fields> spins, const LibxcFields& derivatives, const Row& weights,
                   std::span<Fields> potentials) {
  const size_t numSpins = spins.size();
  for (size_t s = 0; s < numSpins; ++s) {
    for (size_t p = 0; p < kBlockSize; ++p) {
      potentials[s][kDensity][p] += weights[p] * derivatives.rho[p * numSpins + s];
      potentials[s][kTau][p] += weights[p] * derivatives.tau[p * numSpins + s];
    }
    for (size_t t = 0; t < numSpins; ++t) {
      const double factor = numSpins == 1 ? 4 : s == t ? 2 : 1;
      for (size_t k = kGradient; k < kGradient + 3; ++k) {
        for (size_t p = 0; p < kBlockSize; ++p) {
          potentials[s][k][p] +=
              factor * weights[p] * derivatives.sigma[p * (2 * numSpins - 1) + s + t] * spins[t][k][p];
        }
      }
    }
  }
}

}  // namespace

void Functional::Release::operator()(xc_func_type* term) const {
  xc_func_end(term);
  delete term;
}

Functional::Instance Functional::instantiate(const std::string& name, int numSpins) {
  auto term = std::make_unique<xc_func_type>();
  if (xc_func_init(term.get(), xc_functional_get_number(name.c_str()), numSpins) != 0) {
    throw std::runtime_error(libxcDescription() + " lacks the functional " + name);
  }
  Instance instance(term.release());
  // Libxc would end the process when asked for a derivative that it was built without.
  const int needed = XC_FLAGS_HAVE_EXC | XC_FLAGS_HAVE_VXC;
  if ((xc_func_info_get_flags(instance->info) & needed) != needed) {
    throw std::runtime_error(libxcDescription() + " was built without the first derivatives of " + name);
  }
  return instance;
}

Functional::Functional(std::span<const std::string> names) {
  if (names.empty()) exactExchange_.fullRange = 1;
  for (const std::string& name : names) {
    terms_.push_back({instantiate(name, XC_UNPOLARIZED), instantiate(name, XC_POLARIZED)});
    const xc_func_type& term = *terms_.back()[0];
    approximation_ = std::max(approximation_, approximationOf(term));

    // Libxc's operator is (alpha + beta erfc(omega r)) / r.
    double omega = 0, alpha = 0, beta = 0;
    xc_hyb_cam_coef(&term, &omega, &alpha, &beta);
    exactExchange_.fullRange += alpha + beta;
    exactExchange_.longRange -= beta;
    if (beta != 0) exactExchange_.omega = omega;
    if (xc_func_info_get_flags(term.info) & XC_FLAGS_VV10) {
      vv10_.scale = 1;
      xc_nlc_coef(&term, &vv10_.b, &vv10_.c);
    }
  }
}

std::string Functional::description() const {
  std::string text;
  for (const auto& term : terms_) {
    const int kind = xc_func_info_get_kind(term[0]->info);
    const char* role = kind == XC_EXCHANGE ? "Exchange: " : kind == XC_CORRELATION ? "Correlation: " : "";
    text += std::string("\n") + role + xc_func_info_get_name(term[0]->info);
  }
  return text;
}

std::string Functional::citation() const {
  if (isHartreeFock()) return "Hartree-Fock theory has no density functional to cite.";
  std::string text;
  for (const auto& term : terms_) {
    for (int i = 0; i < XC_MAX_REFERENCES; ++i) {
      const func_reference_type* reference = xc_func_info_get_references(term[0]->info, i);
      if (reference == nullptr) break;
      const char* line = xc_func_reference_get_ref(reference);
      if (text.find(line) == std::string::npos) text.append(text.empty() ? "" : "\n").append(line);
    }
  }
  return text;
}

Row Functional::evaluate(std::span<Fields> spins, const Row& weights, std::span<Fields> potentials) const {
  const size_t numSpins = spins.size();
  for (Fields& fields : spins) keepWithinBounds(fields, approximation_);
  const LibxcFields in = toLibxc(spins);
  Row energies{};
  for (const auto& term : terms_) {
    Row perElectron{};
    LibxcFields derivatives{};
    callLibxc(*term[numSpins - 1], in, perElectron, derivatives);
    addPotentials(spins, derivatives, weights, potentials);
    for (size_t s = 0; s < numSpins; ++s) {
      for (size_t p = 0; p < kBlockSize; ++p) energies[p] += perElectron[p] * in.rho[p * numSpins + s];
    }
  }
  return energies;
}

std::string libxcDescription() { return std::string("Libxc ") + xc_version_string(); }

std::string libxcCitation() { return xc_reference(); }

}  // namespace cuest
