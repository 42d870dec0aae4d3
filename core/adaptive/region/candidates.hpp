// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "adaptive/fit/model.hpp"

namespace nlpum::adaptive {

/// The models that a region chooses from: family, core and nugget. The first is the thin plate, the
/// best single choice for terrain.
inline constexpr std::array<Model, 24> kCandidates{{
    {Family::kPlate, 0, 0},       {Family::kPlate, 0.1, 0},     {Family::kPlate, 0.25, 0},
    {Family::kRough, 0, 0},       {Family::kRough, 0.05, 0},    {Family::kRough, 0.11, 0},
    {Family::kRough, 0.2, 0},     {Family::kRough, 0.35, 0},    {Family::kSmooth, 0.15, 0},
    {Family::kSmooth, 0.55, 0},   {Family::kSmooth, 1.1, 0},    {Family::kRough, 0, 0.3},
    {Family::kRough, 0, 1.5},     {Family::kRough, 0, 6},       {Family::kPlate, 0, 0.01},
    {Family::kPlate, 0, 0.05},    {Family::kPlate, 0, 0.25},    {Family::kPlate, 0, 1},
    {Family::kSmooth, 0.5, 1e-5}, {Family::kSmooth, 0.5, 3e-4}, {Family::kSmooth, 0.5, 5e-3},
    {Family::kSmooth, 0.5, 0.05}, {Family::kSmooth, 0.5, 0.4},  {Family::kSmooth, 0.5, 3},
}};

/// Along contour lines every kernel fits well, so the likelihood cannot tell which one bridges
/// them.
inline constexpr Model kContourModel{Family::kRough, 0.04, 0};

/// With a trace of noise, without which rounding would steer a rounded kernel at close points.
inline Model steadied(Model model) {
  model.nugget += model.core > 0 ? 1e-8 : 0;
  return model;
}

}  // namespace nlpum::adaptive
