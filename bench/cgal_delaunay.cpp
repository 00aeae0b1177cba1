// Reads unit vectors as raw doubles, and prints the seconds that CGAL takes to triangulate them.
#include <CGAL/Delaunay_triangulation_on_sphere_2.h>
#include <CGAL/Delaunay_triangulation_on_sphere_traits_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <chrono>
#include <cstdio>
#include <vector>

using Traits = CGAL::Delaunay_triangulation_on_sphere_traits_2<CGAL::Exact_predicates_inexact_constructions_kernel>;

int main() {
    std::vector<Traits::Point_3> sites;
    for (double xyz[3]; std::fread(xyz, sizeof xyz, 1, stdin) == 1;) {
        sites.emplace_back(xyz[0], xyz[1], xyz[2]);
    }
    const auto start = std::chrono::steady_clock::now();
    const CGAL::Delaunay_triangulation_on_sphere_2<Traits> triangulation(sites.begin(), sites.end());
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%f\n", seconds.count());
    return triangulation.number_of_vertices() == 0;
}
