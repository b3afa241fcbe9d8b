// Eigen's conjugate gradients, with a multigrid preconditioner. A Cholesky factor of an escape
// graph of millions of junctions would take minutes and gigabytes, so only the coarsest level,
// which is all of a small network, is factored.
#include "passes/cdctree/nodal_solver.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <deque>

#include "compiler/support/diagnostics.h"

namespace fabc::cdctree {
namespace {

using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Vector = Eigen::VectorXd;

constexpr Eigen::Index kLargestFactored = 5000;
/// A correction that is constant over each cluster falls short by about this factor.
constexpr double kOvercorrection = 1.8;
constexpr double kTolerance = 1e-8;
constexpr Eigen::Index kMostIterations = 500;

/// Puts each unknown in a cluster: one with all its neighbours, or else a neighbour's.
std::vector<int> clustersOf(const Matrix& matrix, int& count) {
  std::vector<int> cluster(matrix.rows(), -1);
  count = 0;
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    bool isFree = true;
    for (Matrix::InnerIterator entry(matrix, row); entry; ++entry)
      isFree = isFree && cluster[entry.col()] < 0;
    if (!isFree) continue;
    for (Matrix::InnerIterator entry(matrix, row); entry; ++entry) cluster[entry.col()] = count;
    ++count;
  }
  std::vector<int> complete = cluster;
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    for (Matrix::InnerIterator entry(matrix, row); entry && complete[row] < 0; ++entry)
      complete[row] = cluster[entry.col()];
  }
  return complete;
}

/// The network in which each cluster is shorted into one junction.
Matrix shorted(const Matrix& matrix, const std::vector<int>& cluster, int count) {
  std::vector<Eigen::Triplet<double>> entries;
  std::vector<double> diagonal(count);
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    for (Matrix::InnerIterator entry(matrix, row); entry; ++entry) {
      if (cluster[row] == cluster[entry.col()])
        diagonal[cluster[row]] += entry.value();
      else
        entries.emplace_back(cluster[row], cluster[entry.col()], entry.value());
    }
  }
  for (int i = 0; i < count; ++i) entries.emplace_back(i, i, diagonal[i]);
  Matrix coarse(count, count);
  coarse.setFromTriplets(entries.begin(), entries.end());
  return coarse;
}

/// A W-cycle of aggregation multigrid with symmetric Gauss-Seidel, in the form that Eigen wants.
class Multigrid {
 public:
  void build(const Matrix& matrix) {
    const Matrix* fine = &matrix;
    while (fine->rows() > kLargestFactored) {
      int count = 0;
      std::vector<int> cluster = clustersOf(*fine, count);
      // Junctions with no neighbours never merge, and are no work to factor.
      if (3 * count > 2 * fine->rows()) break;
      Matrix coarse = shorted(*fine, cluster, count);
      levels_.push_back({fine, fine->diagonal().cwiseInverse(), std::move(cluster)});
      levels_.back().coarse.swap(coarse);
      fine = &levels_.back().coarse;
    }
    coarsest_.compute(*fine);
  }

  template <class Ignored>
  void compute(const Ignored&) {}
  Eigen::ComputationInfo info() const { return coarsest_.info(); }

  Vector solve(const Vector& fed) const {
    Vector voltages = Vector::Zero(fed.size());
    cycle(0, fed, voltages);
    return voltages;
  }

 private:
  struct Level {
    const Matrix* matrix;
    Vector inverseDiagonal;
    std::vector<int> cluster;
    Matrix coarse;
  };

  void cycle(size_t depth, const Vector& fed, Vector& voltages) const {
    if (depth == levels_.size()) {
      voltages = coarsest_.solve(fed);
      return;
    }
    const Level& level = levels_[depth];
    const auto excess = [&](Eigen::Index row) {
      double sum = fed[row];
      for (Matrix::InnerIterator entry(*level.matrix, row); entry; ++entry)
        sum -= entry.value() * voltages[entry.col()];
      return sum;
    };
    const Eigen::Index rows = fed.size();
    for (Eigen::Index row = 0; row < rows; ++row)
      voltages[row] += excess(row) * level.inverseDiagonal[row];
    Vector coarseFed = Vector::Zero(level.coarse.rows());
    for (Eigen::Index row = 0; row < rows; ++row) coarseFed[level.cluster[row]] += excess(row);
    Vector correction = Vector::Zero(coarseFed.size());
    cycle(depth + 1, coarseFed, correction);
    if (depth + 1 < levels_.size()) cycle(depth + 1, coarseFed, correction);
    for (Eigen::Index row = 0; row < rows; ++row)
      voltages[row] += kOvercorrection * correction[level.cluster[row]];
    for (Eigen::Index row = rows; row-- > 0;)
      voltages[row] += excess(row) * level.inverseDiagonal[row];
  }

  std::deque<Level> levels_;
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> coarsest_;
};

Matrix nodalMatrix(const WireGraph& graph, std::span<const double> conductances,
                   std::span<const double> toGround) {
  constexpr int kMostPerRow = 5;
  const auto size = static_cast<Eigen::Index>(graph.size());
  Matrix matrix(size, size);
  matrix.reserve(Eigen::VectorXi::Constant(size, kMostPerRow));
  for (const Junction junction : graph.points.ids()) {
    double total = toGround[junction.index()];
    uint32_t edge = graph.neighbours.start(junction);
    for (const Junction next : graph.neighbours[junction]) {
      matrix.insert(junction.index(), next.index()) = -conductances[edge];
      total += conductances[edge++];
    }
    matrix.insert(junction.index(), junction.index()) = total;
  }
  matrix.makeCompressed();
  return matrix;
}

}  // namespace

std::vector<double> solveVoltages(const WireGraph& graph, std::span<const double> conductances,
                                  std::span<const double> toGround, std::span<const double> fed) {
  const Matrix matrix = nodalMatrix(graph, conductances, toGround);
  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, Multigrid> solver;
  solver.preconditioner().build(matrix);
  solver.setTolerance(kTolerance).setMaxIterations(kMostIterations).compute(matrix);
  std::vector<double> voltages(graph.size());
  Vector::Map(voltages.data(), matrix.rows()) =
      solver.solve(Vector::Map(fed.data(), matrix.rows()));
  if (solver.info() != Eigen::Success)
    fail(Code::Internal, {}, "the nodal equations did not converge");
  return voltages;
}

}  // namespace fabc::cdctree
