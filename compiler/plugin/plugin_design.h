// A design as plugins see it.
#pragma once

#include "compiler/pipeline/stage.h"
#include "compiler/support/thread_pool.h"
#include "fabc/plugin.h"

namespace fabc {

/// The half of the interface that only reads.
class PluginView : public api::Design {
 public:
  explicit PluginView(const fabc::Design& design) : design_(design) {}
  virtual ~PluginView() = default;

  std::string name() const override { return design_.netlist->name; }
  uint64_t seed() const override { return design_.seed; }
  int lutSize() const override { return design_.fabric->cluster.lutSize; }
  uint32_t cellCount() const override { return static_cast<uint32_t>(netlist().cells.size()); }
  api::Cell cell(api::CellId id) const override;
  std::vector<api::Output> outputs() const override;
  uint32_t blockCount() const override { return static_cast<uint32_t>(packing().graph.size()); }
  api::Block block(api::BlockId id) const override;
  std::vector<api::Site> sites() const override;
  api::SiteId siteOf(api::BlockId block) const override;
  uint32_t nodeCount() const override { return static_cast<uint32_t>(device().nodes.size()); }
  api::Node node(api::NodeId id) const override;
  std::vector<api::RouteStep> route(api::BlockId net) const override;
  std::vector<api::Activity> activity() const override;
  api::Timing timing() const override;
  api::Power power() const override;

 protected:
  /// The design with the edits so far, made legal, and the id that each cell has in it.
  struct Snapshot {
    fabc::Design design;
    IdVector<CellId, CellId> ids;
  };

  virtual const Netlist& netlist() const { return *design_.netlist; }
  virtual Snapshot snapshot() const;
  const Packing& packing() const;
  const Device& device() const;
  static void require(bool holds, std::string_view fault);
  template <class IdType>
  static IdType checked(uint32_t id, size_t count, std::string_view kind) {
    if (id >= count) refuseId(id, count, kind);
    return IdType(id);
  }

 private:
  [[noreturn]] static void refuseId(uint32_t id, size_t count, std::string_view kind);
  Snapshot mappedSnapshot() const;

  const fabc::Design& design_;
  mutable IdVector<BlockId, ClusterId> clusterOf_;
};

/// Lets a pass edit the one stage that it provides.
class PluginEditor final : public PluginView {
 public:
  PluginEditor(fabc::Design& design, std::optional<Stage> provides, ReportNode& figures);

  api::CellId addLut(const std::vector<api::CellId>& inputs,
                     const std::vector<bool>& table) override;
  void setLut(api::CellId lut, const std::vector<api::CellId>& inputs,
              const std::vector<bool>& table) override;
  void setInput(api::CellId cell, uint32_t input, api::CellId driver) override;
  void setOutput(uint32_t output, api::CellId driver) override;
  void moveBlock(api::BlockId block, api::SiteId site) override;
  void setChannelWidth(int tracks) override;
  void setRoute(api::BlockId net, const std::vector<api::RouteStep>& steps) override;
  void report(const std::string& key, double value) override;
  void report(const std::string& key, const std::string& text) override;

  /// Makes the edits part of the design. Fails if they are not legal.
  void finish();

 private:
  const Netlist& netlist() const override { return edited_ ? *edited_ : *target_.netlist; }
  Snapshot snapshot() const override;
  Netlist& editNetlist();
  IdVector<CellId, CellId> applyTo(fabc::Design& design) const;

  fabc::Design& target_;
  std::optional<Stage> provides_;
  ReportNode& figures_;
  std::optional<Netlist> edited_;
  bool rerouted_ = false;
};

}  // namespace fabc
