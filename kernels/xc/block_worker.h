// All that one worker does with one block of points, from the values of its functions, while these are in cache.
#pragma once

#include "kernels/xc/block_matrix.h"
#include "kernels/xc/density.h"
#include "kernels/xc/fields.h"

namespace cuest {

class BlockWorker {
 public:
  enum class Purpose { kValues, kGradients };

  BlockWorker(Arena& arena, const BlockedGrid& grid, Purpose purpose);

  // Evaluates the block's functions. The other methods work on this block.
  void load(const Block& block, Approximation approximation);

  const Block& block() const { return *block_; }

  Fields fieldsOf(const Density& density);

  // Writes the block's share of sum_P v_0 m n + v_xyz . grad(m n) + (v_tau / 2) grad m . grad n.
  void writeMatrix(const Fields& potential, BlockMatrix& target);

  // Adds the derivatives of sum_P potential . fieldsOf(density) by the centres of the functions (atoms x 3) and by the
  // points. Needs Purpose::kGradients.
  void addGradient(const Density& density, const Fields& potential, std::span<double> basisGradient,
                   std::array<Row, 3>& pointGradient);

 private:
  size_t size() const { return block_->numFunctions; }
  size_t numComponents() const;
  bool prefersOrbitals(const Density& density) const;

  // These take and give one set of rows after another, for `numSets` components.
  template <class Depths, class Element>
  void multiplyGathered(size_t numRows, Depths depthsOf, Element element, const Row* in, size_t inSize, size_t numSets,
                        Row* out);
  void evaluateOrbitals(const Density& density, const Row* in, size_t numSets, Row* out);
  void applyDensity(const Density& density, const Row* in, size_t numSets, Row* out);
  void applyHalfDensity(const Density& density, const Row* in, size_t numSets, Row* out);

  const BlockedGrid* grid_;
  const Block* block_ = nullptr;
  Approximation approximation_ = Approximation::kLda;
  std::array<Row, 3> points_;
  std::span<uint32_t> functions_;
  std::span<Row> values_;    // components x functions
  std::span<Row> products_;  // the same, times the density matrix
  std::span<Row> orbitals_;
  std::span<Row> shellDerivatives_;
  std::span<double> gathered_;
};

}  // namespace cuest
