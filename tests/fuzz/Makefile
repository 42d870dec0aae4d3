# SPDX-License-Identifier: MIT
# Builds the fuzzers from the parsers' sources alone. scripts/fuzz runs it, from the top folder.
CXX := clang++
SANITIZERS := address,undefined
CXXFLAGS := -std=c++20 -O1 -gline-tables-only -fopenmp -fno-sanitize-recover=all \
  -Iplugin -Icore -Icore/include $(shell gdal-config --cflags)
LIBRARIES := $(shell gdal-config --libs) -lhwy -lbz2 -lexpat -llzma
ifdef NLPUM_LASZIP
$(BUILD)/plugin/read/las/laszip.o: CXXFLAGS += -DNLPUM_LASZIP='"$(NLPUM_LASZIP)"' \
  $(addprefix -idirafter,$(LASZIP_INCLUDE) $(LASZIP_INCLUDE)/laszip /usr/include/laszip)
endif

objects = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard $(1)))
OPTIONS := $(filter-out %/help.o %/write_page.o,$(call objects,plugin/options/*.cpp))
READING := $(call objects,plugin/read/common/grouping.cpp plugin/read/common/read_stats.cpp plugin/read/common/reader.cpp plugin/platform/memory.cpp)
FUZZERS := $(addprefix $(BUILD)/,formats las options recipe text)

all: $(FUZZERS)
$(BUILD)/formats: $(READING) $(call objects,plugin/read/tiles/*.cpp) $(call objects,plugin/read/common/line_sampler.cpp plugin/read/text/*.cpp plugin/read/drawing/*.cpp) \
  $(filter-out %/netcdf_points.o %/netcdf_table.o,$(call objects,plugin/read/formats/*.cpp))
$(BUILD)/las: $(READING) $(call objects,plugin/read/las/*.cpp plugin/platform/shared_library.cpp)
$(BUILD)/options: $(OPTIONS)
$(BUILD)/recipe: $(OPTIONS) $(READING) $(call objects,plugin/read/tiles/*.cpp) $(call objects,$(addprefix plugin/front_ends/driver/,nlpum_file.cpp connection_string.cpp read_only.cpp))
$(BUILD)/text: $(READING) $(call objects,plugin/read/text/*.cpp)

$(FUZZERS): $(BUILD)/%: $(BUILD)/tests/fuzz/%.o $(call objects,plugin/support/*.cpp)
	$(CXX) -fopenmp -fsanitize=fuzzer,$(SANITIZERS) $^ $(LIBRARIES) -o $@

$(BUILD)/%.o: %.cpp
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -fsanitize=fuzzer-no-link,$(SANITIZERS) -MMD -MP -c $< -o $@

-include $(shell find $(BUILD) -name '*.d')
