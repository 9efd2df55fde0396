"""Each method is rebuilt from its exported matrices alone, and must give the numbers of its report."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from numpy.linalg import inv
from numpy.testing import assert_allclose
from patchlab import ScenarioWarning, solve
from scipy.sparse.linalg import spsolve

Matrices = dict[str, Any]

MESH = Path(__file__).parents[1] / "data/meshes/frame.msh"
ROCK = np.exp(2 * np.random.default_rng(1).normal(size=(4, 8)))

# The eigenvalue solves behind a report stop at about four digits.
SPECTRAL = 1e-3

PARTITIONS = [
    {"layout": "3x2", "h": 1 / 12, "overlap": 1},
    {"layout": "auto", "parts": 5, "domain": "l-shape", "h": 1 / 8, "overlap": 1, "coarse": "nicolaides"},
    {"layout": "2x2", "h": 1 / 16, "table": ROCK, "coarse": "geneo", "neumann": "top"},
    {"layout": "auto", "parts": 4, "meshFile": MESH, "h": 1 / 4, "overlap": 1, "coarse": "nicolaides"},
    {"layout": "3x3", "h": 1 / 12, "overlap": 0, "coarse": "none"},
]


def family(m: Matrices, letter: str) -> list[Any]:
    """R1, R2 and so on."""
    return [m[f"{letter}{i + 1}"] for i in range(sum(bool(re.fullmatch(rf"{letter}\d+", name)) for name in m))]


def correction(A: Any, R: Any) -> Any:
    """Rᵀ (R A Rᵀ)⁻¹ R."""
    return R.T @ inv((R @ A @ R.T).toarray()) @ R


def sweep(A: Any, *corrections: Any) -> Any:
    """The preconditioner that makes these corrections in turn."""
    M = np.zeros(A.shape)
    for B in corrections:
        M = M + B @ (np.eye(len(M)) - A @ M)
    return M


def condition(A: Any, M: Any) -> float:
    values = np.linalg.eigvals(M @ A).real
    return values.max() / values.min()


def radius(A: Any, M: Any) -> float:
    return abs(1 - np.linalg.eigvals(M @ A)).max()


def assert_unity(restrictions: list[Any], weights: list[Any]) -> None:
    total = sum((R.T @ D @ R).toarray() for R, D in zip(restrictions, weights, strict=True))
    assert_allclose(total, np.eye(restrictions[0].shape[1]), atol=1e-14)


@pytest.mark.parametrize("keys", PARTITIONS)
def test_additive_schwarz_has_the_reported_condition_number(keys: dict[str, Any]) -> None:
    report = solve(method="additive-schwarz", **keys)
    m = report["matrices"]
    A, R = m["stiffness"], family(m, "R")
    assert (len(R), m["Z"].shape[1]) == (report["partition"]["subdomains"], report.get("coarseUnknowns", 0))
    assert_unity(R, family(m, "D"))
    M = sum(correction(A, each) for each in [m["Z"].T, *R])
    assert condition(A, M) == pytest.approx(report["conditionNumber"], rel=SPECTRAL)


@pytest.mark.parametrize("keys", PARTITIONS)
def test_restricted_and_multiplicative_schwarz_have_the_reported_radii(keys: dict[str, Any]) -> None:
    report = solve(method="restricted-schwarz", **keys)
    m = report["matrices"]
    A, coarse = m["stiffness"], correction(m["stiffness"], m["Z"].T)
    local = sum(R.T @ D @ R @ correction(A, R) for R, D in zip(family(m, "R"), family(m, "D"), strict=True))
    assert radius(A, sweep(A, coarse, local)) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)

    report = solve(method="multiplicative-schwarz", **keys)
    m = report["matrices"]
    in_turn = [correction(A, family(m, "R")[i]) for i in np.argsort(m["colours"])]
    assert radius(A, sweep(A, coarse, *in_turn)) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


@pytest.mark.parametrize("method", ["bddc", "feti-dp"])
@pytest.mark.parametrize("keys", [{}, {"table": ROCK, "weights": "coefficient", "neumann": "top"}])
def test_substructuring_has_the_reported_condition_number(method: str, keys: dict[str, Any]) -> None:
    report = solve(method=method, layout="4x4", h=1 / 16, **keys)
    m = report["matrices"]
    A, R, D, N = m["stiffness"], family(m, "R"), family(m, "D"), family(m, "N")
    assert_unity(R, D)
    copy, neumann = scipy.sparse.vstack(R).toarray(), scipy.sparse.block_diag(N).toarray()
    assert_allclose(copy.T @ neumann @ copy, A.toarray(), atol=1e-11)
    # The torn space has one function for each primal node, and one for each copy of another node.
    shared = copy @ m["primal"].T
    torn = np.hstack([shared, np.eye(len(copy))[:, shared.sum(axis=1) == 0]])
    mean, torn_inverse = copy.T @ scipy.sparse.block_diag(D) @ torn, inv(torn.T @ neumann @ torn)
    inside = correction(A, scipy.sparse.csr_array(np.eye(A.shape[0])[copy.sum(axis=0) == 1]))
    values = np.sort(np.linalg.eigvals(sweep(A, inside, mean @ torn_inverse @ mean.T, inside) @ A).real)
    # FETI-DP has the eigenvalues of BDDC, except for 1.
    least = values[0] if method == "bddc" else values[values > 1 + 1e-9][0]
    assert values[-1] / least == pytest.approx(report["conditionNumber"], rel=5 * SPECTRAL)
    # The functions of least energy that are 1 at one primal node and 0 at the others.
    count = shared.shape[1]
    assert_allclose(m["Z"].toarray(), mean @ torn_inverse[:, :count] @ inv(torn_inverse[:count, :count]), atol=1e-9)


@pytest.mark.parametrize("method", ["alternating-schwarz", "parallel-schwarz"])
def test_two_overlapping_subdomains_have_the_reported_radius(method: str) -> None:
    report = solve(method=method, h=1 / 16, a="1 + x*y")
    m = report["matrices"]
    A, R, D = m["stiffness"], family(m, "R"), family(m, "D")
    assert_unity(R, D)
    left, right = (correction(A, each) for each in R)
    parallel = R[0].T @ D[0] @ R[0] @ left + R[1].T @ D[1] @ R[1] @ right
    M = sweep(A, left, right) if method == "alternating-schwarz" else parallel
    assert radius(A, M) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


def test_dirichlet_neumann_has_the_reported_radius() -> None:
    report = solve(method="dirichlet-neumann", h=1 / 16, a="1 + x*y", theta=0.3)
    m = report["matrices"]
    assert_unity(family(m, "R"), family(m, "D"))
    # The Schur complement on the interface is the inverse of that block of the inverse.
    on_cut = [np.ix_(*[G.diagonal() > 0] * 2) for G in family(m, "G")]
    left, right = (inv(inv(N.toarray())[block]) for N, block in zip(family(m, "N"), on_cut, strict=True))
    assert radius(left + right, 0.3 * inv(right)) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


def test_optimized_schwarz_has_the_reported_radius() -> None:
    report = solve(method="optimized-schwarz", h=1 / 16, robin=8)
    m = report["matrices"]
    parts = zip(*(family(m, letter) for letter in "RDNG"), strict=True)
    M = sum(R.T @ D @ inv((N + 8 * G).toarray()) @ R for R, D, N, G in parts)
    assert radius(m["stiffness"], M) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


def v_cycle(m: Matrices, K: Any, level: int, smoother: str) -> Any:
    if f"P{level}" not in m:
        return inv(K.toarray())
    P, jacobi = m[f"P{level}"], np.diag(1 / K.diagonal())
    coarse = P @ v_cycle(m, P.T @ K @ P, level - 1, smoother) @ P.T
    if smoother == "jacobi":
        return sweep(K, 0.8 * jacobi, coarse, 0.8 * jacobi)
    red = m[f"Red{level}"] @ jacobi
    return sweep(K, red, jacobi - red, coarse, red, jacobi - red)


@pytest.mark.parametrize("keys", [{}, {"levels": 2}, {"table": ROCK, "neumann": "left"}, {"smoother": "red-black"}])
def test_a_v_cycle_has_the_reported_radius(keys: dict[str, Any]) -> None:
    report = solve(method="multigrid", h=1 / 16, **keys)
    m = report["matrices"]
    M = v_cycle(m, m["stiffness"], 3, keys.get("smoother", "jacobi"))
    assert radius(m["stiffness"], M) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


def test_the_galerkin_matrix_is_the_stiffness_of_the_coarser_grid() -> None:
    fine, coarse = (solve(method="multigrid", h=h)["matrices"] for h in (1 / 16, 1 / 8))
    P = fine["P3"]
    assert_allclose((P.T @ fine["stiffness"] @ P).toarray(), coarse["stiffness"].toarray(), atol=1e-13)


def test_the_workbench_gives_the_matrices_that_its_formula_uses() -> None:
    formula = "M = Z*inv(Z'*A*Z)*Z' + sum(Rc[i]'*Dc[i]*inv(N[i] + 9*G[i])*Dc[i]*Rc[i])"
    report = solve(method="own", preconditioner=formula, layout="2x3", h=1 / 12, overlap=1)
    m = report["matrices"]
    assert_unity(family(m, "R"), family(m, "D"))
    parts = zip(*(family(m, name) for name in ["Rc", "Dc", "N", "G"]), strict=True)
    M = correction(m["stiffness"], m["Z"].T) + sum(R.T @ D @ inv((N + 9 * G).toarray()) @ D @ R for R, D, N, G in parts)
    assert condition(m["stiffness"], M) == pytest.approx(report["conditionNumber"], rel=SPECTRAL)

    formula = (
        "S[l] = 0.8*inv(diag(K[l])); B[0] = inv(K[0]); B[l] = sweep(K[l], S[l], P[l]*B[l-1]*P[l]', S[l]); M = B[L]"
    )
    report = solve(method="own", preconditioner=formula, krylov="none", h=1 / 8)
    m = report["matrices"]
    assert set(m) == {"stiffness", "load", "nodes", "K0", "K1", "K2", "P1", "P2"}
    assert radius(m["K2"], v_cycle(m, m["K2"], 2, "jacobi")) == pytest.approx(report["spectralRadius"], rel=SPECTRAL)


@pytest.mark.parametrize("coarse", ["corrector", "galerkin", "plain", "none"])
def test_the_homogenized_preconditioner_has_the_reported_condition_number(coarse: str) -> None:
    report = solve(method="homogenized-schwarz", eps=1 / 4, ratio=4, coarse=coarse)
    m = report["matrices"]
    A, Z = m["stiffness"], m["Z"]
    M = Z @ inv(m["coarse-stiffness"].toarray()) @ Z.T + sum(correction(A, R) for R in family(m, "R"))
    assert condition(A, M) == pytest.approx(report["conditionNumber"], rel=SPECTRAL)


LINEAR: dict[str, Any] = {"f": 0, "g": "9 + x - 2*y"}


@pytest.mark.parametrize(
    "keys",
    [
        {"method": "additive-schwarz", "domain": "l-shape", "h": 1 / 8},
        {"method": "bddc", "meshFile": MESH, "h": 1 / 4, "layout": "auto"},
        {"method": "own", "domain": "rectangle", "h": 1 / 16},
        {"method": "multigrid", "neumann": "right", "neumannFlux": 1},
        {"method": "neumann-neumann"},
        {"method": "homogenized-schwarz", "medium": "none"},
        {"method": "lod", "medium": "none", "domain": "rectangle", "h": 1 / 32, "neumann": "top", "neumannFlux": -2},
    ],
)
def test_the_nodes_have_the_order_of_the_matrices(keys: dict[str, Any]) -> None:
    """The elements hold a linear solution exactly."""
    m = solve(**keys, **LINEAR)["matrices"]
    x, y = m["nodes"].T
    assert_allclose(spsolve(m["stiffness"], m["load"]), 9 + x - 2 * y, rtol=1e-10)


BASES = [
    {"method": "coarse-fem"},
    {"method": "msfem"},
    {"method": "msfem", "oversampling": 1},
    {"method": "lod", "layers": 2},
]


def galerkin_solution(m: Matrices) -> Any:
    A, basis, lifting = m["stiffness"], m["basis"], m["lifting"]
    assert_allclose((basis.T @ A @ basis).toarray(), m["multiscale-stiffness"].toarray(), atol=1e-10)
    return lifting + basis @ spsolve(basis.T @ A @ basis, basis.T @ (m["load"] - A @ lifting))


@pytest.mark.parametrize("keys", BASES)
def test_the_solution_in_a_multiscale_basis_has_the_reported_energy(keys: dict[str, Any]) -> None:
    report = solve(table=ROCK, domain="rectangle", H=1 / 4, h=1 / 16, f="1 + x", neumann="left", **keys)
    m = report["matrices"]
    u = galerkin_solution(m)
    assert u @ m["stiffness"] @ u == pytest.approx(report["energy"], rel=1e-10)
    if keys["method"] != "lod":
        # Each function is 1 at its own coarse node, and 0 at the others.
        rows = [np.linalg.norm(m["nodes"] - node, axis=1).argmin() for node in m["coarse-nodes"]]
        assert_allclose(m["basis"].toarray()[rows], np.eye(report["unknowns"]), atol=1e-10)


@pytest.mark.parametrize("keys", BASES)
def test_the_lifting_carries_the_boundary_values(keys: dict[str, Any]) -> None:
    report = solve(table=ROCK, H=1 / 4, h=1 / 16, g="3 + sin(5*x + y)", neumann="top", neumannFlux="x", **keys)
    m, s = report["matrices"], report["solution"]
    drawn = np.column_stack([s["x"], s["y"], s["values"]])
    rebuilt = np.column_stack([m["nodes"], galerkin_solution(m)])
    assert max(abs(drawn - point).max(axis=1).min() for point in rebuilt) < 1e-9


def test_the_patches_give_the_galerkin_equations_of_both_grids() -> None:
    keys: dict[str, Any] = {"method": "harmonic-cg", "H": 1 / 4, "ratio": 2, "patch": [-1, 0, -0.5, 0.5], "tol": 1e-12}

    def parts(m: Matrices) -> tuple[Any, Any]:
        mixed = m["mixed-terms"]
        K = scipy.sparse.bmat([[m["coarse-stiffness"], mixed], [mixed.T, m["fine-stiffness"]]]).toarray()
        return K, np.concatenate([m["coarse-load"], m["fine-load"]])

    report = solve(f="exp(x)", **keys)
    K, load = parts(report["matrices"])
    # The two spaces share functions, so K is singular.
    assert load @ scipy.linalg.pinvh(K, rtol=1e-10) @ load == pytest.approx(report["energy"], rel=1e-8)

    m = solve(**keys, **LINEAR)["matrices"]
    K, load = parts(m)
    x, y = m["coarse-nodes"].T
    assert_allclose(K[:, : len(x)] @ (9 + x - 2 * y), load, atol=1e-11)
    assert_allclose([m["fine-nodes"].min(axis=0), m["fine-nodes"].max(axis=0)], [[-7 / 8, -3 / 8], [-1 / 8, 3 / 8]])


def test_the_torn_problem_has_the_reported_energy() -> None:
    report = solve(method="feti-cg", tol=1e-12)
    m = report["matrices"]
    K, B = m["subdomain-stiffness"], m["jump"]
    saddle = scipy.sparse.bmat([[K, B.T], [B, None]], format="csc")
    u = spsolve(saddle, np.concatenate([m["load"], np.zeros(B.shape[0])]))[: K.shape[0]]
    assert u @ K @ u == pytest.approx(report["energy"], rel=1e-9)
    # The two copies of a node lie at the same point.
    assert_allclose(B @ m["nodes"], 0, atol=1e-14)


def test_the_upscaled_system_has_the_reported_energy() -> None:
    def solved(m: Matrices) -> tuple[Any, Any]:
        K = scipy.sparse.bmat([[m["K_cc"], m["K_cf"]], [m["K_cf"].T, m["K_ff-whole"]]], format="csc")
        return K, spsolve(K, np.concatenate([m["coarse-load"], m["fine-load"]]))

    report = solve(method="dg-upscaling", table=ROCK)
    K, u = solved(report["matrices"])
    assert u @ K @ u == pytest.approx(report["energy"], rel=1e-9)

    m = solve(method="dg-upscaling", **LINEAR)["matrices"]
    x, y = m["coarse-nodes"].T
    assert_allclose(solved(m)[1], np.concatenate([9 + x - 2 * y, np.zeros(len(m["fine-nodes"]))]), atol=1e-10)


def test_the_preconditioner_for_stokes_flow_makes_the_first_step_of_gmres() -> None:
    report = solve(method="stokes-schwarz", eps=1 / 4, ratio=8)
    m = report["matrices"]
    A, Z, b = m["stokes"], m["Z"], m["load"]
    assert_unity(family(m, "R"), family(m, "D"))
    assert_allclose(b, m["nodes"][:, 1] * (m["components"] == 0))
    coarse = -Z @ spsolve(m["coarse-stiffness"], Z.T @ b)

    def local(R: Any, D: Any) -> Any:
        penalty = scipy.sparse.diags(1e-7 * (R @ (m["components"] == 2)))
        return R.T @ D @ spsolve(R @ A @ R.T - penalty, R @ (b - A @ coarse))

    image = A @ (coarse + sum(map(local, family(m, "R"), family(m, "D"))))
    rest = np.linalg.norm(b - image * (image @ b) / (image @ image)) / np.linalg.norm(b)
    first, second = report["history"][:2]
    assert rest == pytest.approx(second["residual"] / first["residual"], rel=1e-6)


def test_arrays_that_are_too_large_are_left_out_with_a_warning() -> None:
    with pytest.warns(ScenarioWarning, match="leave out the restrictions, because there are 39,601 subdomains"):
        m = solve(method="homogenized-schwarz", eps=1 / 200, ratio=2, tol=0.1, analysis=False)["matrices"]
    assert "Z" in m and "R1" not in m
    with pytest.warns(ScenarioWarning, match="leave out the basis"):
        m = solve(method="lod", medium="none", H=1 / 64, h=1 / 256, layers=5, analysis=False)["matrices"]
    assert "multiscale-stiffness" in m and "basis" not in m


@pytest.mark.parametrize(
    "keys",
    [
        {"transmission": "impedance", "layout": "3x2", "coarse": "grid"},
        {"transmission": "dirichlet", "layout": "2x2", "neumann": "top", "a": "1+x", "excitation": "plane"},
    ],
)
def test_schwarz_for_waves(keys: dict[str, Any]) -> None:
    settings = {"method": "wave-schwarz", "k": 5, "h": 1 / 12, "overlap": 1, **keys}
    report = solve(**settings, tol=1e-12)
    m = report["matrices"]
    A, Z = m["stiffness"], m["Z"]
    assert abs(A - (m["diffusion"] - 25 * m["mass"] - 5j * m["absorption"])).max() < 1e-13
    u = spsolve(A, m["load"])
    assert np.vdot(u, m["diffusion"] @ u).real == pytest.approx(report["energy"], rel=1e-9)

    solution = report["solution"]
    order = np.lexsort((solution["x"].round(9), solution["y"].round(9)))
    assert_allclose((solution["values"] + 1j * solution["imaginary"])[order], u, atol=1e-9)

    parts = zip(family(m, "R"), family(m, "D"), family(m, "A"), strict=True)
    local = sum(R.T @ D @ inv(own.toarray()) @ R for R, D, own in parts)
    M = sweep(A, correction(A, Z.T), local) if Z.shape[1] else local
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ScenarioWarning)
        assert radius(A, M) == pytest.approx(solve(**settings, krylov="none")["spectralRadius"], rel=SPECTRAL)
