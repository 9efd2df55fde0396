//! The extension module `patchlab._native`, which `python/patchlab` calls. It is not a public interface.
//!
//! The report crosses as a dict. Its long arrays cross as bytes, which NumPy uses without a further copy.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};
use pythonize::pythonize;

use crate::interrupt::task::Task;
use crate::{Options, Report, Solution, SparseMatrix};

/// How long a solve runs between two looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(solve, module)?)
}

/// Runs a scenario, given as a query or JSON, to its report.
#[pyfunction]
fn solve(
    py: Python<'_>,
    scenario: String,
    reference: bool,
    analysis: bool,
    solution: bool,
    matrices: bool,
) -> PyResult<Bound<'_, PyAny>> {
    let options = Options::of_flags(reference, analysis, solution, matrices);
    let mut task = Task::spawn(move || crate::solve(&scenario.parse()?, options))?;
    let result = loop {
        match py.detach(|| task.wait(SIGNAL_INTERVAL)) {
            Some(result) => break result,
            // A signal's exception drops the task, and that stops the solve.
            None => py.check_signals()?,
        }
    };
    let errors = py.import("patchlab._errors")?;
    let exception = match result {
        Ok(Ok(report)) => return report_as_dict(py, report),
        Ok(Err(error)) => errors.call_method1("ScenarioError", (error.to_string(), error.key()))?,
        Err(panic) => errors.call_method1("defect", (panic,))?,
    };
    Err(PyErr::from_value(exception))
}

fn report_as_dict(py: Python<'_>, mut report: Report) -> PyResult<Bound<'_, PyAny>> {
    let (solution, matrices) = (report.solution.take(), report.matrices.take());
    let dict = pythonize(py, &report)?;
    if let Some(solution) = solution {
        dict.set_item("solution", solution_as_dict(py, &solution)?)?;
    }
    if let Some(matrices) = matrices {
        let all = PyDict::new(py);
        for (name, SparseMatrix { shape, rows, columns, values, imaginary, is_dense }) in matrices {
            let indices = if is_dense { None } else { Some((integers(py, &rows)?, integers(py, &columns)?)) };
            let imaginary = imaginary.map(|part| floats(py, &part)).transpose()?;
            all.set_item(name, (shape, floats(py, &values)?, imaginary, indices))?;
        }
        dict.set_item("matrices", all)?;
    }
    Ok(dict)
}

fn solution_as_dict<'py>(py: Python<'py>, solution: &Solution) -> PyResult<Bound<'py, PyDict>> {
    let (Solution { x, y, triangles, values, imaginary, velocity }, dict) = (solution, PyDict::new(py));
    dict.set_item("x", floats(py, x)?)?;
    dict.set_item("y", floats(py, y)?)?;
    dict.set_item("triangles", integers(py, triangles.as_flattened())?)?;
    dict.set_item("values", floats(py, values)?)?;
    if let Some(imaginary) = imaginary {
        dict.set_item("imaginary", floats(py, imaginary)?)?;
    }
    if let Some(velocity) = velocity {
        dict.set_item("velocity", floats(py, velocity.as_flattened())?)?;
    }
    Ok(dict)
}

fn floats<'py>(py: Python<'py>, numbers: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    packed(py, numbers.iter().map(|x| x.to_ne_bytes()))
}

fn integers<'py>(py: Python<'py>, numbers: &[usize]) -> PyResult<Bound<'py, PyByteArray>> {
    packed(py, numbers.iter().map(|&n| (n as i64).to_ne_bytes()))
}

fn packed(
    py: Python<'_>,
    numbers: impl ExactSizeIterator<Item = [u8; 8]>,
) -> PyResult<Bound<'_, PyByteArray>> {
    PyByteArray::new_with(py, 8 * numbers.len(), |bytes| {
        bytes.chunks_exact_mut(8).zip(numbers).for_each(|(place, number)| place.copy_from_slice(&number));
        Ok(())
    })
}
