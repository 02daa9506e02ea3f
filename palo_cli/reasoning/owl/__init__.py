"""What the description-logic reasoners share: their input, their answers and the choice."""
