// A density functional as a sum of Libxc's.
#pragma once

#include <memory>
#include <string>

#include "kernels/xc/fields.h"

struct xc_func_type;

namespace cuest {

// Exact exchange with the operator (fullRange + longRange erf(omega r)) / r.
struct ExactExchange {
  double fullRange = 0;
  double longRange = 0;
  double omega = 0;
};

struct Vv10Parameters {
  double scale = 0;
  double c = 0;
  double b = 0;
};

class Functional {
 public:
  // Takes Libxc's names; with none, it is Hartree-Fock. Throws std::runtime_error if Libxc lacks one.
  explicit Functional(std::span<const std::string> names);

  bool isHartreeFock() const { return terms_.empty(); }
  Approximation approximation() const { return approximation_; }
  const ExactExchange& exactExchange() const { return exactExchange_; }
  const Vv10Parameters& vv10() const { return vv10_; }
  // Libxc's title of each term, each after a line break.
  std::string description() const;
  std::string citation() const;

  // Returns the energy per volume of both spins, and adds its derivatives by each spin's fields, times `weights`, to
  // `potentials`. A single set of fields stands for two equal spins. Fields that rounding has left out of bounds are
  // mended in place. Several threads may call it at once.
  Row evaluate(std::span<Fields> spins, const Row& weights, std::span<Fields> potentials) const;

 private:
  struct Release {
    void operator()(xc_func_type* term) const;
  };
  using Instance = std::unique_ptr<xc_func_type, Release>;

  static Instance instantiate(const std::string& name, int numSpins);

  // Each term for one spin density, and for two.
  std::vector<std::array<Instance, 2>> terms_;
  Approximation approximation_ = Approximation::kLda;
  ExactExchange exactExchange_;
  Vv10Parameters vv10_;
};

std::string libxcDescription();
std::string libxcCitation();

}  // namespace cuest
