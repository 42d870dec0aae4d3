// SPDX-License-Identifier: MIT
#include "front_ends/driver/grid_algorithm.hpp"

#include <gdal.h>

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)

#include <gdal_priv.h>
#include <gdalalgorithm.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <stdexcept>

#include "front_ends/driver/boundary.hpp"
#include "front_ends/driver/plain_csv.hpp"
#include "job/job.hpp"
#include "options/parse.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/staging.hpp"

namespace nlpum::driver {
namespace {

using plugin::Option;
using plugin::Request;

/// A setting's name as an argument, which is that of GDAL's own algorithms where they have one.
std::string argument_name(const Option& setting) {
  // gdal.alg makes a Python parameter of each name, so `class` would stop osgeo.gdal from loading.
  static const std::map<std::string, std::string> renamed{
      {"tr", "resolution"}, {"outsize", "size"},       {"a_srs", "crs"},           {"spat", "bbox"},
      {"class", "classes"}, {"z_increase", "zoffset"}, {"z_multiply", "zmultiply"}};
  if (const auto found = renamed.find(setting.name); found != renamed.end()) return found->second;
  return plugin::join(plugin::split(setting.name, '_'), "-");
}

/// Whether GridAlgorithm declares it by hand, or cannot honour it inside another program.
bool is_left_out(const Option& setting) {
  constexpr std::array<std::string_view, 6> kNames{"txe", "tye", "ot", "l", "oo", "max_memory"};
  return std::ranges::count(kNames, setting.name) > 0;
}

/// Calls `work`, and puts the argument's name before any complaint.
template <typename Work>
void naming_argument(const std::string& name, const Work& work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument("--" + name + ": " + error.what());
  }
}

/// An argument made from a row of the table of options. GDAL holds its value as text, since the
/// row's own reader checks it.
struct TableArgument {
  const Option* setting = nullptr;
  const GDALAlgorithmArg* declared = nullptr;
  bool is_on = false;
  std::string text{};
  std::vector<std::string> list{};

  [[nodiscard]] std::string value() const {
    if (setting->values.empty()) return is_on ? "yes" : "no";
    return list.empty() ? text : plugin::join(list, ",");
  }
};

class GridAlgorithm final : public GDALAlgorithm {
 public:
  GridAlgorithm()
      : GDALAlgorithm("nlpum",
                      "Create a regular grid from scattered points using the non-linear partition "
                      "of unity method, which keeps cliffs sharp.",
                      "") {
    AddProgressArg();
    declare_files();
    AddArg("extent", 0, "Outer edges of the raster. The default is the points' extent.", &extent_)
        .SetMinCount(4)
        .SetMaxCount(4)
        .SetRepeatedArgAllowed(false)
        .SetDisplayHintAboutRepetition(false)
        .SetMetaVar("<xmin>,<ymin>,<xmax>,<ymax>");
    AddOutputDataTypeArg(&cell_type_).SetDefault("Float64");
    for (const Option& setting : plugin::settings()) {
      if (!is_left_out(setting)) declare(setting);
    }
  }

 private:
  void declare_files() {
    // GDAL must not open the inputs, since it cannot read all that nlpum can.
    AddArg(GDAL_ARG_NAME_INPUT, 'i', "Points, as text, lidar, a vector dataset or a raster",
           &inputs_, GDAL_OF_VECTOR | GDAL_OF_RASTER)
        .SetPositional()
        .SetRequired()
        .SetMinCount(1)
        .SetPackedValuesAllowed(false)
        .SetAutoOpenDataset(false);
    // With --overwrite, GDAL would delete an output dataset before the run. A string it leaves be.
    AddArg(GDAL_ARG_NAME_OUTPUT, 'o', "Output raster dataset", &destination_)
        .SetPositional()
        .SetRequired();
    AddArg("output-dataset", 0, "The raster that was made", &raster_, GDAL_OF_RASTER)
        .SetHiddenForCLI()
        .SetIsInput(false)
        .SetIsOutput(true);
    validation_argument_ = &AddOutputStringArg(&validation_).SetIsOutput(false);
    AddOverwriteArg(&overwrite_);
    AddOutputFormatArg(&format_).AddMetadataItem(GAAMDI_REQUIRED_CAPABILITIES,
                                                 {GDAL_DCAP_RASTER, GDAL_DCAP_CREATECOPY});
    AddCreationOptionsArg(&creation_options_);
    AddOpenOptionsArg(&open_options_);
    AddInputFormatsArg(&input_formats_)
        .AddMetadataItem(GAAMDI_REQUIRED_CAPABILITIES, {GDAL_DCAP_VECTOR});
    AddArg("input-layer", 'l', "The layer to read. Each layer gives a band.", &layers_)
        .AddAlias("layer");
  }

  void declare(const Option& setting) {
    TableArgument& argument = table_arguments_.emplace_back(TableArgument{&setting});
    const std::string name = argument_name(setting);
    std::string help = setting.help;
    if (setting.only_for) help += " For " + plugin::method_key(*setting.only_for) + ".";
    if (!setting.fallback.empty()) help += " Default: " + setting.fallback + ".";

    GDALInConstructionAlgorithmArg* declared = nullptr;
    if (setting.values.empty()) {
      declared = &AddArg(name, 0, help, &argument.is_on);
    } else if (setting.or_rectangle || setting.values.find_first_of(" ,") != std::string::npos) {
      declared = &AddArg(name, 0, help, &argument.list)
                      .SetPackedValuesAllowed(false)
                      .SetRepeatedArgAllowed(false)
                      .SetDisplayHintAboutRepetition(false);
    } else {
      declared = &AddArg(name, 0, help, &argument.text);
    }
    if (!setting.values.empty()) {
      declared->SetMetaVar("<" + plugin::join(plugin::split(setting.values, ' '), ">,<") + ">");
    }
    if (name != setting.name) declared->AddHiddenAlias(setting.name);
    if (name == "sql" || name == "where") {
      declared->SetReadFromFileAtSyntaxAllowed().SetRemoveSQLCommentsEnabled();
    }
    if (setting.only_for == Method::kPaper) declared->SetCategory(GAAC_ADVANCED);
    argument.declared = declared;
  }

  [[nodiscard]] Request make_request() const {
    Request request;
    for (const GDALArgDatasetValue& input : inputs_)
      request.more_sources.push_back(input.GetName());
    if (request.more_sources.empty()) throw std::invalid_argument("no input was given");
    request.source = request.more_sources.front();
    request.more_sources.erase(request.more_sources.begin());
    request.destination = destination_;
    request.write.format = format_;
    request.write.creation_options = creation_options_;
    request.read.open_options = open_options_;
    request.read.layers = layers_;
    plugin::apply_setting("ot", cell_type_, request);
    if (!extent_.empty()) naming_argument("extent", [&] { apply_extent(request); });

    std::vector<const Option*> given;
    for (const TableArgument& argument : table_arguments_) {
      if (!argument.declared->IsExplicitlySet()) continue;
      naming_argument(argument.declared->GetName(),
                      [&] { plugin::apply_joined(*argument.setting, argument.value(), request); });
      given.push_back(argument.setting);
      request.given.push_back(plugin::join({'-' + argument.setting->name, argument.value()}, " "));
    }
    std::vector<std::string> own{"the format, type, extent and layers", format_, cell_type_};
    for (const double edge : extent_) own.push_back(plugin::to_text(edge));
    for (const auto* list : {&creation_options_, &open_options_, &layers_})
      own.insert(own.end(), list->begin(), list->end());
    request.given.push_back(plugin::join(own, " "));
    for (const Option* setting : given) setting->warn_if_ignored(request);
    plugin::check_request(request);
    return request;
  }

  void apply_extent(Request& request) const {
    const auto edges = [&](std::size_t axis) {
      return plugin::to_text(extent_.at(axis)) + "," + plugin::to_text(extent_.at(axis + 2));
    };
    plugin::apply_joined(*plugin::find_setting("txe"), edges(0), request);
    plugin::apply_joined(*plugin::find_setting("tye"), edges(1), request);
  }

  void check_outputs(const Request& request) const {
    if (plugin::is_standard_output(destination_)) {
      throw std::invalid_argument("only nlpum_grid writes to standard output; name a file");
    }
    const auto keep = [&](const std::string& path) {
      if (overwrite_ || path.empty() || !plugin::file_exists(path)) return;
      throw std::invalid_argument(path + " already exists; give --overwrite to replace it");
    };
    if (plugin::lower_case(format_) != "mem" && !request.tiles.resume) keep(destination_);
    for (const TableArgument& argument : table_arguments_) {
      const Option& setting = *argument.setting;
      const bool is_written = setting.needs_program && setting.name != "checkpoints";
      if (is_written && setting.values.starts_with("FILE")) keep(argument.text);
    }
  }

  /// The dataset that the caller opened or --input-format opens, or null to read inputs by name.
  GDALDatasetH open_input() {
    const auto is_open = [](const GDALArgDatasetValue& input) {
      return input.GetDatasetRef() != nullptr;
    };
    if (input_formats_.empty() && std::ranges::none_of(inputs_, is_open)) return nullptr;
    if (inputs_.size() > 1) {
      throw std::invalid_argument("give several inputs by name, and without --input-format");
    }
    GDALArgDatasetValue& input = inputs_.front();
    if (!is_open(input)) {
      const plugin::ErrorTrap trap;
      std::unique_ptr<GDALDataset> opened(GDALDataset::Open(
          input.GetName().c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
          CPLStringList(input_formats_).List(), CPLStringList(open_options_).List()));
      trap.check("cannot open " + input.GetName() + " as " + plugin::join(input_formats_, " or "),
                 opened != nullptr);
      input.Set(std::move(opened));
    }
    GDALDatasetH dataset = GDALDataset::ToHandle(input.GetDatasetRef());
    return is_plain_csv(dataset) ? nullptr : dataset;
  }

  bool RunImpl(GDALProgressFunc progress, void* progress_data) override {
    return guarded("nlpum", [&] {
      const Request request = make_request();
      check_outputs(request);
      const auto report = [&](double done) {
        return progress == nullptr || progress(done, "", progress_data) != FALSE;
      };
      plugin::Summary summary;
      plugin::Dataset raster = plugin::grid_to_dataset(request, open_input(), report, &summary);
      raster_.Set(std::unique_ptr<GDALDataset>(GDALDataset::FromHandle(raster.release())));
      if (request.validate) {
        for (const std::string& line : plugin::validation_lines(summary))
          validation_ += line + "\n";
      }
      for (const std::string& line : plugin::checkpoint_lines(summary)) validation_ += line + "\n";
      // Python's Output() wants a single output, so this is one only when it has been asked for.
      validation_argument_->SetIsOutput(request.validate || summary.checkpoints.has_value());
    });
  }

  std::vector<GDALArgDatasetValue> inputs_;
  std::vector<std::string> input_formats_;
  std::vector<std::string> open_options_;
  std::vector<std::string> layers_;
  std::string destination_;
  bool overwrite_ = false;
  std::string format_;
  std::vector<std::string> creation_options_;
  std::vector<double> extent_;
  std::string cell_type_;
  std::deque<TableArgument> table_arguments_;  ///< GDAL keeps pointers into these.

  GDALArgDatasetValue raster_;
  std::string validation_;
  GDALInConstructionAlgorithmArg* validation_argument_ = nullptr;
};

}  // namespace

void declare_grid_algorithm() {
  auto& registry = GDALGlobalAlgorithmRegistry::GetSingleton();
  // Without these blanks, GDAL would make up parents, and list `vector` and `grid` twice.
  const auto blank = [] { return std::unique_ptr<GDALAlgorithm>(); };
  registry.DeclareAlgorithm({"vector"}, blank);
  registry.DeclareAlgorithm({"vector", "grid"}, blank);
  registry.DeclareAlgorithm({"vector", "grid", "nlpum"}, [] {
    std::unique_ptr<GDALAlgorithm> algorithm;
    guarded("nlpum", [&] { algorithm = std::make_unique<GridAlgorithm>(); });
    return algorithm;
  });
}

}  // namespace nlpum::driver

#else

void nlpum::driver::declare_grid_algorithm() {}

#endif
