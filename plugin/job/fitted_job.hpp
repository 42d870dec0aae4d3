// SPDX-License-Identifier: MIT
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "job/render.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {

/// A loaded job that gives any window of any band. Every front end takes its cells from here.
///
/// Bands count from 0, layer by layer, and a blank cell is NaN. A layer is fitted when it is first
/// needed. One thread at a time may use it, except as open() says.
class FittedJob {
 public:
  /// Is shown each layer that is fitted. Threads may call it at once, for different layers.
  using Inspect = std::function<void(std::size_t layer, const FittedLayer& fitted)>;

  /// `workspace` is the one that the job was loaded with.
  FittedJob(Request request, LoadedJob job, std::shared_ptr<Workspace> workspace = nullptr);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const RasterShape& shape() const { return shape_; }
  [[nodiscard]] const WriteOptions& format() const { return format_; }
  [[nodiscard]] const std::vector<BandKind>& kinds() const { return rendering_.kinds; }
  [[nodiscard]] std::size_t layer_count() const { return layers_.size(); }
  [[nodiscard]] std::size_t layer_of(int band) const { return band / rendering_.kinds.size(); }
  [[nodiscard]] BandKind kind_of(int band) const {
    return rendering_.kinds[band % rendering_.kinds.size()];
  }
  /// Complete once the layer has been fitted.
  [[nodiscard]] const LayerStats& stats(std::size_t layer) const { return layers_.at(layer).stats; }
  /// Whether its layers are the dates or the columns of one source, which may be very many.
  [[nodiscard]] bool has_groups() const { return stats(0).group.has_value(); }

  /// From now on, each fit is measured against its points, and is then inspected.
  void check_fits(Inspect inspect) { inspect_ = std::move(inspect); }

  /// The layer stays fitted until it is streamed.
  const FittedLayer& fit(std::size_t layer);

  /// Makes a layer ready for render() and evaluate(), which threads may then share. Of a job with
  /// groups only the last few stay so. Null for a blank layer.
  const Bands* open(std::size_t layer);

  /// The grid need not be the job's own.
  std::vector<double> render(int band, const Grid& grid, const Window& window);
  std::vector<double> evaluate(int band, std::span<const double> x, std::span<const double> y);

  /// Fits every layer, and stores it for task(). It needs a workspace with an executor.
  void share();
  /// What any process can run to compute these cells.
  [[nodiscard]] RenderWindow task(int band, const Window& window) const;

  /// Fits every layer, and gives up all but the models. No layer may be blank.
  std::vector<LayerModel> take_models();

  /// Gives the sink the tiles of each band in order, and frees each layer when it is done. Calls
  /// never overlap. Throws if the sink cancels.
  void stream(const BandSink& sink);

 private:
  struct Layer {
    LayerStats stats;
    LayerJob job;  ///< Until it is fitted for good.
    std::optional<FittedLayer> fitted{};
    std::optional<Bands> bands{};
    std::optional<Broadcast<LayerModel>> shared{};
  };

  FittedLayer fit_job(std::size_t layer, LayerJob job);
  FittedLayer copy_twin(std::size_t layer);
  FittedLayer take_fitted(std::size_t layer, int threads);
  [[nodiscard]] bool suits_threads() const;
  void stream_on_threads(const BandSink& sink);
  void hint_at_dates(const LayerStats& layer);

  Request request_;
  std::shared_ptr<Workspace> workspace_;
  RasterShape shape_;
  Layout layout_;
  WriteOptions format_;
  RenderOptions rendering_;
  std::string date_field_;  ///< Empty once it has been hinted at.
  Inspect inspect_;
  std::vector<Layer> layers_;
  std::deque<std::size_t> opened_;
};

}  // namespace nlpum::plugin
