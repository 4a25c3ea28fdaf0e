"""The Matrices and Quaternions workspaces."""

import numpy as np
import pytest


def test_matrices_are_typed_resized_and_pasted(app):
    app.click("Tab: Matrices")
    app.paste("[[1, 2], [3, 4]]")
    assert "A is 2×2 and B is 3×3" in app.scene.matrices.working
    app.click("B rows", "B rows: 2")
    app.enter("B 12 value", "1/4")
    assert app.scene.matrices.working.result.tolist() == [[1.5, 2, 0.5], [4.5, 4, 1]]


def test_pointing_at_a_result_cell_shows_its_sum(app):
    app.click("Tab: Matrices")
    result = app.places["Result"]
    app.move((result.right - 5, result.centre[1]))
    assert app.scene.matrices.working.steps[app.scene.matrices.step].cell == (1, 2)
    assert [pane.drawing.title for pane in app.interface.view.panes] == ["A·B:  volume × 0.75", "B·A:  volume × 0.75"]


def test_both_quaternion_products_are_shown(app):
    app.click("Tab: Quaternions")
    first, second = (card.matrix for card in app.interface.view.shot.cards)
    assert first[:, 2] == pytest.approx([1, 0, 0]) and second[:, 2] == pytest.approx([0, -1, 0])
    for letter in "xw":
        app.enter(f"q1 {letter} value", "0")
    assert "zero quaternion" in app.interface.view.shot.caption


def test_the_double_turn_passes_through_minus_one(app):
    app.click("Tab: Quaternions", "Showing: the ball", "Turn 720°###turn")
    app.frame(seconds=6)
    assert app.scene.quaternions.q1 == (0, 0, 0, -1)
    np.testing.assert_allclose(app.interface.view.shot.cards[0].matrix, np.eye(3))
    app.frame(seconds=20)
    assert app.scene.quaternions.q1 == (0, 0, 0, 1) and len(app.scene.quaternions.trail) > 100
