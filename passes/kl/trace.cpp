#include "passes/kl/trace.h"

namespace fabc::kl {

std::string traceText(const Hypergraph& graph, const KlRound& round, int number) {
  const auto name = [&](Hypergraph::VertexId vertex) { return printable(graph.nameOf(vertex)); };
  std::string text = concat("round ", number, ": cut ", round.cut, '\n');
  for (const int32_t part : {0, 1}) {
    std::vector<std::string> values;
    for (const Hypergraph::VertexId vertex : round.partOf.ids()) {
      if (round.partOf[vertex] == part)
        values.push_back(concat("D(", name(vertex), ") = ", round.d[vertex]));
    }
    text += concat("  block ", part, ": ", join(values, ", "), '\n');
  }
  const auto term = [](int64_t value) {
    return concat(value < 0 ? " - " : " + ", std::abs(value));
  };
  int64_t total = 0;
  for (const KlSwap& swap : round.swaps) {
    total += swap.gain;
    text += concat("  swap (", name(swap.pair[0]), ", ", name(swap.pair[1]), "): gain ", swap.d[0],
                   term(swap.d[1]), " - ", swap.d[0] + swap.d[1] - swap.gain, " = ", swap.gain,
                   ", total ", total, '\n');
  }
  if (round.kept == 0) return text + "  keep no swap: no prefix gains\n";
  return concat(text, "  keep ", counted(round.kept, "swap"), ": gain ", round.gain, ", cut ",
                round.cut - round.gain, '\n');
}

}  // namespace fabc::kl
