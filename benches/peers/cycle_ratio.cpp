// Times Boost's maximum_cycle_ratio, with its default settings, on the graph at standard input:
// "NODES RUNS", then "FROM TO TIME TOKENS" for each arc. Prints the quickest run's seconds, and
// the time and tokens on the critical cycle.

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <limits>
#include <vector>

struct Arc {
    double time;
    double tokens;
};

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Arc>;

int main() {
    std::ios::sync_with_stdio(false);
    std::size_t nodes, runs, from, to;
    std::cin >> nodes >> runs;
    Graph graph(nodes);
    for (Arc arc; std::cin >> from >> to >> arc.time >> arc.tokens;) {
        boost::add_edge(from, to, arc, graph);
    }

    double quickest = std::numeric_limits<double>::infinity();
    std::vector<Graph::edge_descriptor> cycle;
    for (std::size_t run = 0; run < runs; ++run) {
        cycle.clear();
        const auto start = std::chrono::steady_clock::now();
        boost::maximum_cycle_ratio(graph, boost::get(boost::vertex_index, graph),
                                   boost::get(&Arc::time, graph), boost::get(&Arc::tokens, graph), &cycle);
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        quickest = std::min(quickest, took.count());
    }

    long long time = 0, tokens = 0;
    for (const auto& arc : cycle) {
        time += static_cast<long long>(graph[arc].time);
        tokens += static_cast<long long>(graph[arc].tokens);
    }
    std::cout << quickest << ' ' << time << ' ' << tokens << '\n';
}
