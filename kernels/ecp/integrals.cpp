// With T[p][lm, r] the projection of function p on a harmonic at a radius, and W the quadrature weight times r^2
// U_l(r), the projectors add T W T^T to the local part. The radial panels of a centre are taken in batches, each with
// the shells that reach it.
#include "kernels/ecp/integrals.h"

#include <algorithm>
#include <vector>

#include "kernels/core/parallel.h"
#include "kernels/ecp/local.h"
#include "kernels/ecp/projection.h"
#include "kernels/ecp/radial_grid.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

// Harmonics x radii of a batch: two panels with projectors to h, eight with projectors to d.
constexpr size_t kBatchColumns = 2 * kPanelPoints * (kMaxProjectorL + 1) * (kMaxProjectorL + 1);

// Longer batches would keep more shells at radii that they do not reach.
constexpr size_t kMaxBatchPanels = 8;

// Rows of a square matrix in one task.
constexpr size_t kRowsPerTask = 32;

class Batch {
 public:
  // `extra` is the number of derivatives.
  Batch(const EcpPlan& plan, const EcpCentre& centre, std::span<const RadialPanel> panels, int extra)
      : plan_(plan), centre_(centre), numChannels_(static_cast<int>(centre.potential.projectors.size())) {
    std::vector<double> quadrature;
    for (const RadialPanel& panel : panels) panel.appendPoints(radii_, quadrature);
    for (int l = 0; l < numChannels_; ++l) addChannelWeights(l, quadrature);
    for (const Shell& shell : plan.basis.shells) {
      const double distance = std::sqrt(squaredLength(offsetOf(shell.atom)));
      const double exponent = std::ranges::min(plan.basis.exponentsOf(shell));
      const auto reaches = [&](const RadialPanel& panel) {
        const double gap = panel.gapTo(distance);
        return exponent * gap * gap < panel.decay + decayAllowance(shell.l + extra);
      };
      if (std::ranges::any_of(panels, reaches)) addShell(shell);
    }
  }

  void addToMatrix(const EcpScratch& scratch, std::span<double> matrix) const {
    project(scratch);
    const Matrix square = squareIn(scratch);
    multiplyThreaded(1, rowsIn(scratch.weighted), rowsIn(scratch.projections).transposed(), 0, square, Part::kLower);
    forEachRow([&](size_t row) {
      double* target = &matrix[functions_[row] * plan_.basis.numFunctions];
      for (size_t column = 0; column <= row; ++column) target[functions_[column]] += square(row, column);
    });
  }

  // Only distances from the centre matter, so it takes the opposite of every other atom's share.
  void addToGradient(std::span<const double> density, const EcpScratch& scratch, std::span<double> gradient) const {
    project(scratch);
    const size_t order = plan_.basis.numFunctions;
    const Matrix square = squareIn(scratch), response = rowsIn(scratch.projections);
    forEachRow([&](size_t row) {
      for (size_t column = 0; column < functions_.size(); ++column) {
        const size_t p = functions_[row], q = functions_[column];
        square(row, column) = density[p * order + q] + density[q * order + p];
      }
    });
    multiplyThreaded(1, square, rowsIn(scratch.weighted), 0, response);

    std::vector<Vec3> shares(atoms_.size());
    parallelFor(atoms_.size(), [&](size_t index, size_t) {
      const Atom& atom = atoms_[index];
      if (atom.index == centre_.atom) return;
      AtomProjector projector(offsetOf(atom.index), atom.maxL + 1, numChannels_);
      for (const auto& [shell, row] : atom.shells) {
        const Vec3 share = projector.contractDerivative(plan_.basis, *shell, radii_, &response(row, 0));
        for (size_t axis = 0; axis < 3; ++axis) shares[index][axis] += share[axis];
      }
    });
    for (size_t index = 0; index < atoms_.size(); ++index) {
      for (size_t axis = 0; axis < 3; ++axis) {
        gradient[3 * atoms_[index].index + axis] += shares[index][axis];
        gradient[3 * centre_.atom + axis] -= shares[index][axis];
      }
    }
  }

 private:
  struct Atom {
    size_t index;
    int maxL = 0;
    std::vector<std::pair<const Shell*, size_t>> shells{};  // with their first rows
  };

  Vec3 offsetOf(size_t atom) const { return displacement(plan_.positions[centre_.atom], plan_.positions[atom]); }
  Matrix rowsIn(std::span<double> buffer) const { return rowMajor(buffer.data(), functions_.size(), weights_.size()); }
  Matrix squareIn(const EcpScratch& scratch) const {
    return rowMajor(scratch.square.data(), functions_.size(), functions_.size());
  }

  template <class Visit>
  void forEachRow(const Visit& visit) const {
    forEachInRuns(functions_.size(), kRowsPerTask, visit);
  }

  void addChannelWeights(int l, std::span<const double> quadrature) {
    std::vector<double> channel(radii_.size());
    for (size_t point = 0; point < radii_.size(); ++point) {
      const double r = radii_[point];
      for (const auto& [power, coefficient, exponent] : centre_.potential.projectors[l]) {
        channel[point] += quadrature[point] * coefficient * std::pow(r, power) * std::exp(-exponent * r * r);
      }
    }
    for (int m = 0; m < numPure(l); ++m) weights_.insert(weights_.end(), channel.begin(), channel.end());
  }

  void addShell(const Shell& shell) {
    if (atoms_.empty() || atoms_.back().index != shell.atom) atoms_.push_back({shell.atom});
    atoms_.back().maxL = std::max(atoms_.back().maxL, shell.l);
    atoms_.back().shells.emplace_back(&shell, functions_.size());
    for (int i = 0; i < plan_.basis.sizeOf(shell); ++i) functions_.push_back(shell.firstFunction + i);
  }

  // Fills T and T W.
  void project(const EcpScratch& scratch) const {
    const Matrix projections = rowsIn(scratch.projections), weighted = rowsIn(scratch.weighted);
    parallelFor(atoms_.size(), [&](size_t index, size_t) {
      const Atom& atom = atoms_[index];
      AtomProjector projector(offsetOf(atom.index), atom.maxL, numChannels_);
      for (const auto& [shell, firstRow] : atom.shells) {
        projector.project(plan_.basis, *shell, radii_, &projections(firstRow, 0));
        for (size_t row = firstRow; row < firstRow + plan_.basis.sizeOf(*shell); ++row) {
          std::transform(weights_.begin(), weights_.end(), &projections(row, 0), &weighted(row, 0), std::multiplies());
        }
      }
    });
  }

  const EcpPlan& plan_;
  const EcpCentre& centre_;
  int numChannels_;
  std::vector<double> radii_;
  std::vector<double> weights_;    // harmonics x radii
  std::vector<size_t> functions_;  // of the basis, one for each row
  std::vector<Atom> atoms_;
};

template <class Visit>
void forEachBatch(const EcpPlan& plan, int extra, const Visit& visit) {
  for (const EcpCentre& centre : plan.centres) {
    const std::vector<RadialPanel> panels = radialPanels(plan, centre);
    const size_t numChannels = centre.potential.projectors.size();
    for (std::span rest = panels; !rest.empty();) {
      const size_t count =
          std::min({rest.size(), kMaxBatchPanels, kBatchColumns / (kPanelPoints * numChannels * numChannels)});
      visit(Batch(plan, centre, rest.first(count), extra));
      rest = rest.subspan(count);
    }
  }
}

}  // namespace

EcpScratch::EcpScratch(Arena& arena, const EcpPlan& plan)
    : projections(arena.take<double>(plan.basis.numFunctions, kBatchColumns)),
      weighted(arena.take<double>(plan.basis.numFunctions, kBatchColumns)),
      square(arena.take<double>(plan.basis.numFunctions, plan.basis.numFunctions)),
      gradient(arena, 3 * plan.positions.size()) {}

void ecpMatrix(const EcpPlan& plan, const EcpScratch& scratch, std::span<double> matrix) {
  localEcpMatrix(plan, matrix);
  forEachBatch(plan, 0, [&](const Batch& batch) { batch.addToMatrix(scratch, matrix); });
  mirrorLower(rowMajor(matrix.data(), plan.basis.numFunctions, plan.basis.numFunctions));
}

void ecpGradient(const EcpPlan& plan, std::span<const double> density, const EcpScratch& scratch,
                 std::span<double> gradient) {
  localEcpGradient(plan, density, scratch.gradient, gradient);
  forEachBatch(plan, 1, [&](const Batch& batch) { batch.addToGradient(density, scratch, gradient); });
}

}  // namespace cuest
