// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_FIT_CHOLESKY_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_FIT_CHOLESKY_INL_HPP
#undef NLPUM_FIT_CHOLESKY_INL_HPP
#else
#define NLPUM_FIT_CHOLESKY_INL_HPP
#endif

#include <limits>

#include "adaptive/common/floats-inl.hpp"
#include "adaptive/common/stencil.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

/// One positive definite system A w = f in each lane. Rows below kOrder hold A's lower triangle,
/// and row kOrder holds f and a zero, so that factoring also does the forward substitution.
template <class Lanes>
class Cholesky {
 public:
  using Vec = hn::Vec<Lanes>;
  using Real = hn::TFromD<Lanes>;
  static constexpr int kOrder = kStencilSize - kAnchors;

  HWY_INLINE Vec* row(int i) { return entries_ + i * (i + 1) / 2; }

  /// Returns log |A|, or infinity in lanes where a pivot was lost to rounding. Afterwards the
  /// diagonal holds reciprocals.
  Vec factor() {
    Vec log_determinant = all(0);
    for (int i = 0; i <= kOrder; i += kBlock) {
      for (int j = 0; j < i; j += kAtOnce) {
        factor_off_diagonal(i, j);
      }
      log_determinant = log_determinant + factor_diagonal(i);
    }
    return log_determinant;
  }

  /// f' A^-1 f, once factored.
  Vec misfit() { return Neg(row(kOrder)[kOrder]); }

  void back_substitute(Vec* HWY_RESTRICT w) {
    for (int i = 0; i < kOrder; ++i) {
      w[i] = row(kOrder)[i];
    }
    for (int i = kOrder - 1; i >= 0; --i) {
      const Vec* const lower = row(i);
      const Vec solved = w[i] = w[i] * lower[i];
      for (int j = 0; j < i; ++j) {
        w[j] = NegMulAdd(lower[j], solved, w[j]);
      }
    }
  }

  /// Replaces the factor by the lower triangle of A^-1, from the last column to the first.
  void invert() {
    Vec column[kOrder];
    Vec product[kOrder];
    for (int j = kOrder - 1; j >= 0; --j) {
      const Vec reciprocal = row(j)[j];
      for (int i = j + 1; i < kOrder; ++i) {
        column[i] = Neg(row(i)[j] * reciprocal);
      }
      for (int i = j + 1; i < kOrder; ++i) {
        const Vec* const inverse = row(i);
        const Vec own = column[i];
        Vec sum = inverse[i] * own;
        for (int k = j + 1; k < i; ++k) {
          sum = MulAdd(inverse[k], column[k], sum);
          product[k] = MulAdd(inverse[k], own, product[k]);
        }
        product[i] = sum;
      }
      Vec diagonal = reciprocal * reciprocal;
      for (int i = j + 1; i < kOrder; ++i) {
        row(i)[j] = product[i];
        diagonal = MulAdd(product[i], column[i], diagonal);
      }
      row(j)[j] = diagonal;
    }
  }

 private:
  static constexpr int kBlock = 4;
  static_assert((kOrder + 1) % kBlock == 0);
  /// A pivot below this fraction of its diagonal entry, plus the floor, has few true digits left.
  static constexpr bool kInFloats = sizeof(Real) == sizeof(float);
  static constexpr double kLeastPivot = kInFloats ? 5e-5 : 1e-11;
  static constexpr double kPivotFloor = kInFloats ? 1e-4 : 1e-60;
  /// Columns of a block whose sums fit in the registers.
  static constexpr int kAtOnce = HWY_TARGET == HWY_AVX3 ? 4 : 2;

  HWY_INLINE static Vec all(double value) { return hn::Set(Lanes(), static_cast<Real>(value)); }

  // The loops over a block are unrolled so that its sums stay in registers.
  HWY_INLINE void factor_off_diagonal(int i, int j) {
    const Vec* const lower[kBlock] = {row(i), row(i + 1), row(i + 2), row(i + 3)};
    Vec sums[kAtOnce][kBlock];
    NLPUM_UNROLL for (int b = 0; b < kAtOnce; ++b) {
      NLPUM_UNROLL for (int a = 0; a < kBlock; ++a) { sums[b][a] = lower[a][j + b]; }
    }
    for (int k = 0; k < j; ++k) {
      NLPUM_UNROLL for (int a = 0; a < kBlock; ++a) {
        NLPUM_UNROLL for (int b = 0; b < kAtOnce; ++b) {
          sums[b][a] = NegMulAdd(lower[a][k], row(j + b)[k], sums[b][a]);
        }
      }
    }
    NLPUM_UNROLL for (int b = 0; b < kAtOnce; ++b) {
      NLPUM_UNROLL for (int a = 0; a < kBlock; ++a) {
        NLPUM_UNROLL for (int k = 0; k < b; ++k) {
          sums[b][a] = NegMulAdd(sums[k][a], row(j + b)[j + k], sums[b][a]);
        }
        row(i + a)[j + b] = sums[b][a] = sums[b][a] * row(j + b)[j + b];
      }
    }
  }

  HWY_INLINE Vec factor_diagonal(int i) {
    Vec sums[kBlock][kBlock];
    NLPUM_UNROLL for (int a = 0; a < kBlock; ++a) {
      NLPUM_UNROLL for (int b = 0; b <= a; ++b) { sums[a][b] = row(i + a)[i + b]; }
    }
    for (int k = 0; k < i; ++k) {
      NLPUM_UNROLL for (int a = 0; a < kBlock; ++a) {
        NLPUM_UNROLL for (int b = 0; b <= a; ++b) {
          sums[a][b] = NegMulAdd(row(i + a)[k], row(i + b)[k], sums[a][b]);
        }
      }
    }
    Vec pivots = all(1);
    Vec failure = all(0);
    NLPUM_UNROLL for (int b = 0; b < kBlock; ++b) {
      NLPUM_UNROLL for (int a = b; a < kBlock; ++a) {
        NLPUM_UNROLL for (int k = 0; k < b; ++k) {
          sums[a][b] = NegMulAdd(sums[a][k], sums[b][k], sums[a][b]);
        }
      }
      Vec& diagonal = row(i + b)[i + b];
      if (i + b == kOrder) {
        diagonal = sums[b][b];
        break;
      }
      const auto sound = sums[b][b] > MulAdd(all(kLeastPivot), Abs(diagonal), all(kPivotFloor));
      const Vec pivot = IfThenElse(sound, sums[b][b], all(1));
      failure = IfThenElse(sound, failure, all(std::numeric_limits<double>::infinity()));
      pivots = pivots * pivot;
      diagonal = all(1) / Sqrt(pivot);
      NLPUM_UNROLL for (int a = b + 1; a < kBlock; ++a) {
        row(i + a)[i + b] = sums[a][b] = sums[a][b] * diagonal;
      }
    }
    return fast_log(pivots) + failure;
  }

  Vec entries_[(kOrder + 1) * (kOrder + 2) / 2];
};

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
