from calanus.build.pages import unbroken


def test_a_number_keeps_its_unit_and_an_address_is_left_alone():
    spaced = unbroken("25% or 10 % at 8 °C on 17 Mar; 2 Marks, [link](a1%20b)")
    assert spaced.replace("\xa0", "~") == "25~% or 10~% at 8~°C on 17~Mar; 2 Marks, [link](a1%20b)"
