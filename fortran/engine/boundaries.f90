!> Boundary conditions, for every equation: ghost nodes before a step, end nodes after it.
module boundaries
  use Global, only: dbl
  use domains, only: right, no_ghost, wrap_ghost, mirror_ghost, linear_ghost, free_end, &
                     given_end, held_end, copied_end, linear_end, upwind_end
  use patches, only: patch, patch_side
  implicit none
  private
  public :: ghost_value, ghost_values, end_value, fill_ghosts, set_ends, settle_ends, &
            line_end_of, fill_line_ghosts, set_line_ends

  !> One end of a 1D scalar patch, stripped down for the loop that steps small grids.
  type, public :: line_end
    integer :: ghost_rule = no_ghost, end_rule = free_end
    real(dbl) :: robin = 0, cfl = 0
  end type line_end

contains

  !> The ghost node k places outside the end node, from the node k places inside it.
  pure real(dbl) function ghost_value(rule, k, at_end, inside, value, robin)
    integer, intent(in) :: rule, k
    real(dbl), intent(in) :: at_end, inside, value, robin

    select case (rule)
    case (mirror_ghost)  ! Neumann and Robin, by a centred difference (Shiach, section 3.2.2)
      ghost_value = inside + 2*k*(value - robin*at_end)
    case (linear_ghost)  ! makes a centred difference at the end node one-sided
      ghost_value = 2*at_end - inside
    case default  ! open_ghost: nothing comes in
      ghost_value = at_end
    end select
  end function ghost_value

  !> The same for n lines that lie side by side.
  pure subroutine ghost_values(rule, k, n, at_end, inside, values, robin, ghosts)
    integer, intent(in) :: rule, k, n
    real(dbl), intent(in) :: at_end(n), inside(n), values(n), robin
    real(dbl), intent(out) :: ghosts(n)
    integer :: i

    do i = 1, n
      ghosts(i) = ghost_value(rule, k, at_end(i), inside(i), values(i), robin)
    end do
  end subroutine ghost_values

  !> The end node at level n+1. Nodes count inwards from the end, which is node 0. `new` is level
  !> n+1, `old` is level n, and cfl is the outward CFL number.
  pure real(dbl) function end_value(rule, new1, new2, old0, old1, value, cfl)
    integer, intent(in) :: rule
    real(dbl), intent(in) :: new1, new2, old0, old1, value, cfl

    if (rule == given_end) then  ! Dirichlet
      end_value = value
    else if (rule == copied_end) then  ! MATH761, section 2.2
      end_value = new1
    else if (rule == held_end) then
      end_value = old0
    else if (rule == linear_end) then  ! Exercise 4, part 1
      end_value = 2*new1 - new2
    else if (rule == upwind_end .and. cfl <= 1) then
      end_value = old0 - cfl*(old0 - old1)
    else if (rule == upwind_end) then  ! the characteristic passes node 1 during the step
      end_value = new1 - (new1 - old1)/cfl
    else  ! sommerfeld_end (Rezzolla, eq. 5.3)
      end_value = old1 + (cfl - 1)/(cfl + 1)*(new1 - old0)
    end if
  end function end_value

  !> Fills `depth` layers of ghost nodes of a level (one layer in 2D, corners included).
  !> `when` is the level's place in this step, from 0 to 1.
  pure subroutine fill_ghosts(sides, level, depth, when)
    type(patch_side), intent(in) :: sides(:)
    real(dbl), intent(inout), contiguous :: level(:, :, :)
    integer, intent(in) :: depth
    real(dbl), intent(in) :: when
    integer :: k, c, period

    do k = 1, size(sides)
      if (.not. sides(k)%bounded) cycle
      ! The stride from a ghost node to its periodic image, by way of the opposite side.
      period = sides(k-1+2*mod(k, 2))%corner - sides(k)%corner + sides(k)%inward
      do c = 1, size(level, 3)
        if (sides(k)%ghost_rule(c) == no_ghost) cycle
        ! A single ghost node serves only the end node, which needs none if a rule sets it.
        if (depth == 1 .and. all(sides(k)%end_rule /= free_end)) cycle
        call fill_side(sides(k), c, size(level(:, :, c)), level(:, :, c), depth, when, period, &
                       overhang=merge(0, 1, k <= right))
      end do
    end do
  end subroutine fill_ghosts

  pure subroutine fill_side(s, c, n, q, depth, when, period, overhang)
    type(patch_side), intent(in) :: s
    integer, intent(in) :: c, n, depth, period, overhang
    real(dbl), intent(inout) :: q(n)
    real(dbl), intent(in) :: when
    integer :: j, k, e, rule

    rule = s%ghost_rule(c)
    do k = 1, depth
      do j = 1 - overhang, s%count + overhang
        e = s%corner + (j - 1)*s%along
        if (rule == wrap_ghost) then
          q(e-k*s%inward) = q(e-k*s%inward+period)
        else
          q(e-k*s%inward) = ghost_value(rule, k, q(e), q(e+k*s%inward), &
                                        (1 - when)*s%now(j, c, 0) + when*s%now(j, c, 1), s%robin)
        end if
      end do
    end do
  end subroutine fill_side

  !> Sets the end nodes of the new level. Given values go last, so that they win in the corners.
  pure subroutine set_ends(p)
    type(patch), intent(inout) :: p

    call apply(p, [held_end, huge(1)], 1)
    call apply(p, [given_end, given_end], 1)
  end subroutine set_ends

  !> Sets those end nodes of q that need no earlier level, at the start (0) or end (1) of the step.
  pure subroutine settle_ends(p, when)
    type(patch), intent(inout) :: p
    integer, intent(in) :: when

    call apply(p, [copied_end, linear_end], when)
    call apply(p, [given_end, given_end], when)
  end subroutine settle_ends

  !> Applies the end rules whose numbers lie in a range.
  pure subroutine apply(p, rules, when)
    type(patch), intent(inout) :: p
    integer, intent(in) :: rules(2), when
    integer :: k, c, rule

    do k = 1, size(p%sides)
      if (.not. p%sides(k)%bounded) cycle
      do c = 1, size(p%q, 3)
        rule = p%sides(k)%end_rule(c)
        if (rule < rules(1) .or. rule > rules(2)) cycle
        call set_side(p%sides(k), rule, size(p%q(:, :, c)), p%q0(:, :, c), p%q(:, :, c), &
                      p%sides(k)%now(:, c, when), p%sides(k)%rate*p%dt)
      end do
    end do
  end subroutine apply

  pure subroutine set_side(s, rule, n, q0, q, values, cfl)
    type(patch_side), intent(in) :: s
    integer, intent(in) :: rule, n
    real(dbl), intent(in) :: q0(n), values(0:s%count), cfl
    real(dbl), intent(inout) :: q(n)
    integer :: j, e

    if (rule == given_end) then
      q(s%corner:s%corner+(s%count-1)*s%along:s%along) = values(1:)
      return
    end if
    do j = 1, s%count
      e = s%corner + (j - 1)*s%along
      q(e) = end_value(rule, q(e+s%inward), q(e+2*s%inward), q0(e), q0(e+s%inward), values(j), cfl)
    end do
  end subroutine set_side

  elemental function line_end_of(s, dt) result(e)
    type(patch_side), intent(in) :: s
    real(dbl), intent(in) :: dt
    type(line_end) :: e

    if (s%bounded) e = line_end(s%ghost_rule(1), s%end_rule(1), s%robin, s%rate*dt)
    if (e%end_rule /= free_end) e%ghost_rule = no_ghost
  end function line_end_of

  !> fill_ghosts, for a 1D scalar patch and one layer.
  pure subroutine fill_line_ghosts(a, b, m, q, value_a, value_b)
    type(line_end), intent(in) :: a, b
    integer, intent(in) :: m
    real(dbl), intent(inout) :: q(0:m+1)
    real(dbl), intent(in) :: value_a, value_b

    if (a%ghost_rule == wrap_ghost) then
      q(0) = q(m)
      q(m+1) = q(1)
      return
    end if
    if (a%ghost_rule /= no_ghost) q(0) = ghost_value(a%ghost_rule, 1, q(1), q(2), value_a, a%robin)
    if (b%ghost_rule /= no_ghost) then
      q(m+1) = ghost_value(b%ghost_rule, 1, q(m), q(m-1), value_b, b%robin)
    end if
  end subroutine fill_line_ghosts

  !> set_ends, for a 1D scalar patch.
  pure subroutine set_line_ends(a, b, m, q0, q, value_a, value_b)
    type(line_end), intent(in) :: a, b
    integer, intent(in) :: m
    real(dbl), intent(in) :: q0(0:m+1), value_a, value_b
    real(dbl), intent(inout) :: q(0:m+1)

    if (a%end_rule /= free_end) then
      q(1) = end_value(a%end_rule, q(2), q(3), q0(1), q0(2), value_a, a%cfl)
    end if
    if (b%end_rule /= free_end) then
      q(m) = end_value(b%end_rule, q(m-1), q(m-2), q0(m), q0(m-1), value_b, b%cfl)
    end if
  end subroutine set_line_ends
end module boundaries
