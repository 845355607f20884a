!> Advection and diffusion,  q_t + v q_x + w q_y = div(alpha grad q) + f,  without splitting: a step
!> of an advection method, plus the FTCS diffusion of the level that it started from (Shiach, eq.
!> 6.14). Module term_splitting takes the two terms in turn instead.
module advection_diffusion_steppers
  use Global, only: dbl
  use heat, only: add_uniformly => add_diffusion
  use advection_varying, only: add_by_faces => add_diffusion
  use domains, only: domain, left, right, mirror_ghost, linear_ghost, open_ghost, free_end, held_end
  use patches, only: patch
  use boundaries, only: fill_ghosts, set_ends
  use steppers, only: stepper
  use plane_sweeps, only: find_weights, combine
  use media, only: medium, medium_of
  use advection_steppers, only: advection_method
  use advection_methods, only: make_advection
  implicit none
  private
  public :: advection_diffusion_method

  !> What the split and the unsplit method share. The sides come with the advection's rules, and
  !> one that is open to it is insulated for the diffusion.
  type, extends(stepper), public :: two_terms
    class(stepper), allocatable :: advect
    type(medium) :: medium
    integer :: ghost_rule(4) = 0, end_rule(4) = 0
    logical :: is_open(4) = .false.
  contains
    procedure :: make_terms, lay_on, open_sides, insulate_sides, diffuse
  end type two_terms

  type, extends(two_terms) :: unsplit_method
    character(len=:), allocatable :: name
    !> On a uniform line, the weights of the two terms can be added up, to save a pass.
    logical :: is_combined = .false.
    real(dbl) :: behind = 0, ahead = 0
  contains
    procedure :: prepare
    procedure :: step
  end type unsplit_method

contains

  !> With the advection method of that name, for the table of module media.
  subroutine advection_diffusion_method(name, table, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: table(:, :)
    class(stepper), allocatable, intent(out) :: method
    type(unsplit_method), allocatable :: new

    allocate (new)
    call new%make_terms(name, table, 0.0_dbl, [0, 0, 0, 0])
    if (.not. allocated(new%advect)) return
    new%name = name
    call move_alloc(new, method)
  end subroutine advection_diffusion_method

  subroutine prepare(self, grid, dt)
    class(unsplit_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt

    self%dt = dt
    call self%lay_on(grid)
    ! Leapfrog diffuses level n-1 over 2 dt, which is just what its dissipation does.
    if (self%name == "leapfrog") then
      call advection_method(self%name, self%medium%second(1), 2*self%medium%k(1)*dt, self%advect)
    end if
    call self%advect%prepare(grid, dt)
    if (size(grid%sides) == 2 .and. grid%materials == 0) then
      call find_weights(self%advect, self%behind, self%ahead, self%is_combined)
    end if
  end subroutine prepare

  subroutine step(self, p)
    class(unsplit_method), intent(in) :: self
    type(patch), intent(inout) :: p
    logical :: in_halves

    if (self%name == "leapfrog") then
      call self%advect%step(p)
      return
    end if
    ! For second order, half of the source goes in first, and is carried with the rest.
    in_halves = .false.
    if (allocated(p%source)) in_halves = self%name == "lax-wendroff"
    if (in_halves) call p%add_source(p%q0, [1, 1], [p%nx, p%ny], p%dt/2, when=0.0_dbl)
    if (in_halves .or. any(self%is_open)) then
      call self%open_sides(p)
      call fill_ghosts(p%sides, p%q0, 1, when=0.0_dbl)
    end if
    if (self%is_combined) then
      call advect_and_diffuse(self, p)
    else
      call self%advect%step(p)
    end if
    if (any(self%is_open)) then
      call set_ends(p)
      call self%insulate_sides(p)
      call fill_ghosts(p%sides, p%q0, 1, when=0.0_dbl)
    end if
    if (self%is_combined) then
      call diffuse_open_ends(self, p)
    else
      call self%diffuse(p)
    end if
    if (in_halves) then
      call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt/2, when=1.0_dbl)
    else if (allocated(p%source)) then
      call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt, when=0.0_dbl)
    end if
  end subroutine step

  !> An open end is only advected, since its diffusion needs another ghost node.
  subroutine advect_and_diffuse(self, p)
    type(unsplit_method), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: e

    associate (r => self%medium%k(1)*p%dt)
      call combine(p%nx, self%behind + r, self%ahead + r, p%q0(0:, 1, 1), p%q0(1:, 1, 1), &
                   p%q0(2:, 1, 1), p%q(1:, 1, 1))
    end associate
    do e = left, right
      if (.not. (self%is_open(e) .and. p%sides(e)%bounded)) cycle
      associate (i => p%sides(e)%lo(1))
        call self%advect%formula(1, self%advect%rate*p%dt, p%q0(i-1:, 1, 1), p%q(i-1:, 1, 1))
      end associate
    end do
  end subroutine advect_and_diffuse

  subroutine diffuse_open_ends(self, p)
    type(unsplit_method), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: e

    do e = left, right
      if (.not. (self%is_open(e) .and. p%sides(e)%bounded)) cycle
      associate (i => p%sides(e)%lo(1))
        call add_uniformly(1, self%medium%k(1)*p%dt, p%q0(i-1:, 1, 1), p%q0(i:, 1, 1), &
                           p%q0(i+1:, 1, 1), p%q(i:, 1, 1))
      end associate
    end do
  end subroutine diffuse_open_ends

  !> `sweeps` splits the advection along the axes, as in module splitting.
  subroutine make_terms(self, name, table, option, sweeps)
    class(two_terms), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: table(:, :), option
    integer, intent(in) :: sweeps(4)

    self%medium = medium_of(table)
    call make_advection(name, self%medium%second(:self%medium%axes), &
                        self%medium%second_array(1) > 0, option, sweeps, self%advect)
    if (allocated(self%advect)) self%work = self%advect%work
  end subroutine make_terms

  subroutine lay_on(self, grid)
    class(two_terms), intent(inout) :: self
    type(domain), intent(in) :: grid
    integer :: k

    call self%medium%lay_on(grid)
    do k = 1, size(grid%sides)
      self%ghost_rule(k) = grid%sides(k)%ghost_rule(1)
      self%end_rule(k) = grid%sides(k)%end_rule(1)
      self%is_open(k) = any(self%ghost_rule(k) == [linear_ghost, open_ghost]) &
                        .and. any(self%end_rule(k) == [free_end, held_end])
    end do
  end subroutine lay_on

  pure subroutine open_sides(self, p)
    class(two_terms), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: k

    do k = 1, size(p%sides)
      p%sides(k)%ghost_rule(1) = self%ghost_rule(k)
      p%sides(k)%end_rule(1) = self%end_rule(k)
    end do
  end subroutine open_sides

  pure subroutine insulate_sides(self, p)
    class(two_terms), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: k

    do k = 1, size(p%sides)
      if (.not. self%is_open(k)) cycle
      p%sides(k)%ghost_rule(1) = mirror_ghost
      p%sides(k)%end_rule(1) = free_end
    end do
  end subroutine insulate_sides

  !> Adds the diffusion of p%q0, whose ghost nodes are filled, to p%q.
  subroutine diffuse(self, p)
    class(two_terms), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: j, axis, di, dj, array

    do j = p%first, p%last
      do axis = 1, self%medium%axes
        di = 2 - axis
        dj = axis - 1
        array = self%medium%k_array(axis)
        if (array == 0) then
          call add_uniformly(p%nx, self%medium%k(axis)*p%dt, p%q0(1-di:, j-dj, 1), p%q0(1:, j, 1), &
                             p%q0(1+di:, j+dj, 1), p%q(1:, j, 1))
        else
          call add_by_faces(p%nx, p%dt, p%material(1-di:, j-dj, array), p%material(1:, j, array), &
                            p%q0(1-di:, j-dj, 1), p%q0(1:, j, 1), p%q0(1+di:, j+dj, 1), &
                            p%q(1:, j, 1))
        end if
      end do
    end do
    if (self%medium%k_array(1) > 0) call self%medium%add_side_flux(p, p%dt)
  end subroutine diffuse
end module advection_diffusion_steppers
