// Runs fabc as a library, with a pass of its own, through version 1 of the headers.
#include <fabc/compiler.h>

#include <iostream>

int main(int count, char** words) {
  using namespace fabc::api;
  const Result result = run({words + 1, words + count}, [](Registry& registry) {
    registry.addPass({.name = "mine", .summary = "name the design", .run = [](Design& design, const Options&) {
                        design.report("name", design.name());
                      }});
  });
  std::cout << result.output;
  std::cerr << result.diagnostics;
  return result.status;
}
