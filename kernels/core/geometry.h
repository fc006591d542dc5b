#pragma once

#include "kernels/core/basis.h"

namespace cuest {

inline Vec3 displacement(const Vec3& from, const Vec3& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}
inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double squaredLength(const Vec3& v) { return dot(v, v); }

}  // namespace cuest
