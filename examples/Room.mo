model Room "A heated room over the component that `basesimp export -o Basement.mo` writes"
  model Air "Its port is the same as Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_a"
    connector HeatPort
      Real T(unit = "K");
      flow Real Q_flow(unit = "W");
    end HeatPort;

    HeatPort port;
    parameter Real capacity(unit = "J/K") = 2e6;
    parameter Real heater(unit = "W/K") = 200 "From a radiator at 23 degC";
    Real T(unit = "K", start = 293.15, fixed = true);
  equation
    port.T = T;
    capacity*der(T) = heater*(296.15 - T) + port.Q_flow;
  end Air;

  Air air;
  Basement basement;
equation
  connect(air.port, basement.port);
  annotation (experiment(StopTime = 31536000, Interval = 3600));
end Room;
